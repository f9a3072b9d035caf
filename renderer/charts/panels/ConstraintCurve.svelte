<!-- @component A constraint along one index. -->
<script lang="ts">
  import type { Axis, Curve } from "../../../solver/views/inspect/types.ts";
  import { chartAxis, constraintAxis, magnification } from "../../../solver/views/charts/constraints.ts";
  import { undefinedBands } from "../constraint-series.ts";
  import LineChart from "../LineChart.svelte";
  import type { Series, View } from "../../../solver/views/charts/types.ts";

  interface Props {
    title: string;
    source?: string;
    /** The whole axis, of which the curve may cover only the part in sight. */
    axis: Axis;
    curve: Curve;
    series: readonly Series[];
    height?: number;
    onview?: (view: View | null) => void;
  }

  const { title, source, axis, curve, series, height, onview }: Props = $props();

  let choice = $state<boolean | null>(null);
  /** A zoom samples another part of the curve, which must not change the axis under it. */
  let held = $state.raw<ReturnType<typeof magnification> | null>(null);
  const isWhole = $derived(curve.axis.range.every((end, side) => end === axis.range[side]));
  const fitting = $derived(held && !isWhole ? held : magnification(curve));
  const isMagnified = $derived(choice ?? fitting.isNeeded);

  const y = $derived(constraintAxis(series, isMagnified ? fitting.linearWithin : undefined));

  function zoomed(view: View | null): void {
    held = fitting;
    onview?.(view);
  }
</script>

<LineChart
  {title}
  {source}
  {series}
  {height}
  x={chartAxis(axis)}
  {y}
  reference={0}
  backdrop={undefinedBands(curve.undefinedOn)}
  empty={isWhole ? "The constraint has no value anywhere along this index." : null}
  onview={zoomed}
>
  {#snippet controls()}
    <button
      type="button"
      class="quiet small"
      aria-pressed={isMagnified}
      title="Magnify values near 0, with an axis that is logarithmic on both sides of it"
      onclick={() => (choice = !isMagnified)}
    >
      ±log
    </button>
  {/snippet}
</LineChart>
