<!-- @component Typed expressions as curves, shapes or heat maps. -->
<script lang="ts">
  import type { ExpressionsPicture, Plot, Shape } from "../../../solver/views/inspect/types.ts";
  import { formatNumber } from "../../../solver/numeric/format.ts";
  import { chartAxis, curveSeries } from "../../../solver/views/charts/constraints.ts";
  import { surfaceHeat, undefinedBands } from "../constraint-series.ts";
  import HeatMap from "../HeatMap.svelte";
  import LineChart from "../LineChart.svelte";
  import type { Series, View } from "../../../solver/views/charts/types.ts";
  import { describePlot } from "./plots.ts";

  interface Props {
    plot: Plot;
    picture: ExpressionsPicture;
    isZoomed: boolean;
    onview: (view: View | null) => void;
  }

  const { plot, picture, isZoomed, onview }: Props = $props();
  const labels = $derived(plot.expressions.map((expression) => expression.trim()));
  const title = $derived(describePlot(plot));
  const y = $derived({ label: labels.length === 1 && labels[0].length < 30 ? labels[0] : "value" });
  const empty = $derived(isZoomed ? null : "This has no finite value anywhere in the range.");

  function shapeSeries({ curve: { axis, positions, values }, horizontal }: Shape, k: number): Series {
    const notes = positions.map((position) => `${axis.name} = ${formatNumber(position, 6)}`);
    return { label: labels[k], x: horizontal.map((value) => value ?? NaN), y: values, notes };
  }
</script>

{#if picture.kind === "curves"}
  <LineChart
    {title}
    {y}
    {empty}
    {onview}
    x={chartAxis(picture.axes[0])}
    series={picture.curves.map((curve, k) => curveSeries(labels[k], curve))}
    backdrop={undefinedBands(picture.curves.length === 1 ? picture.curves[0].undefinedOn : [])}
    height={300}
  />
{:else if picture.kind === "shapes"}
  <LineChart
    {title}
    {y}
    {empty}
    x={{ label: plot.against.trim() }}
    series={picture.shapes.map(shapeSeries)}
    equalUnits
    height={340}
  />
{:else if picture.kind === "surfaces"}
  {#each picture.surfaces as surface, k (k)}
    <!-- All share one request, so only a lone heat map is sampled again for its zoom. -->
    <HeatMap
      title={labels[k]}
      {...surfaceHeat(surface, picture.axes, "value")}
      {empty}
      onview={labels.length === 1 ? onview : undefined}
    />
  {/each}
{/if}
