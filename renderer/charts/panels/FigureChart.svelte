<!-- @component One figure, which is sampled again for a zoom. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Figure, View } from "../../../solver/views/charts/types.ts";
  import type { FiguresRequest } from "../../../solver/views/inspect/types.ts";
  import { rangesOf, undefinedBands } from "../constraint-series.ts";
  import LineChart from "../LineChart.svelte";
  import { Inspection } from "./inspection.svelte.ts";

  const { figure, request, controls }: { figure: Figure; request: FiguresRequest; controls: Snippet } = $props();

  let view = $state.raw<View | null>(null);
  const id = $derived(figure.id);
  const resamples = $derived(figure.resamples);
  const zoomed = new Inspection(() =>
    view && resamples ? { request: { ...request, only: id, view: rangesOf(view) } } : null,
  );
  /** Another scale ends the zoom, so it must reach the chart at once. */
  const closer = $derived(view && zoomed.shown?.answer.find(({ x }) => x.scale === figure.x.scale));
  const { title, x, y, series, reference, equalUnits, undefinedOn = [], caption } = $derived(closer ?? figure);
</script>

<div>
  <LineChart
    {title}
    {x}
    {y}
    {series}
    {reference}
    {equalUnits}
    {controls}
    backdrop={undefinedBands(undefinedOn)}
    height={equalUnits ? 340 : 240}
    empty={view ? null : "This has no finite value at this point."}
    onview={(inSight) => (view = inSight)}
  />
  {#if caption}<p class="muted small">{caption}</p>{/if}
</div>

<style>
  p {
    text-align: center;
  }
</style>
