<!-- @component The error of a fit that was solved in many digits, as it is or in units in the last place. -->
<script lang="ts">
  import { chartAxis } from "../../../solver/views/charts/constraints.ts";
  import { errorChart } from "../../../solver/views/charts/errors.ts";
  import type { View } from "../../../solver/views/charts/types.ts";
  import type { Axis, ErrorCurve } from "../../../solver/views/inspect/types.ts";
  import LineChart from "../LineChart.svelte";

  interface Props {
    title: string;
    source?: string;
    /** The whole axis, of which the curve may cover only the part in sight. */
    axis: Axis;
    error: ErrorCurve;
    onview: (view: View | null) => void;
  }

  const { title, source, axis, error, onview }: Props = $props();

  let inLastPlaces = $state(false);
  const chart = $derived(errorChart(error, inLastPlaces));
</script>

<LineChart {title} {source} series={[chart.series]} x={chartAxis(axis)} y={chart.y} reference={0} {onview}>
  {#snippet controls()}
    {#if error.lastPlaces}
      <button
        type="button"
        class="quiet small"
        aria-pressed={inLastPlaces}
        title="Show the error in units in the last place of the fit's value, as a {error.format}"
        onclick={() => (inLastPlaces = !inLastPlaces)}
      >
        ulp
      </button>
    {/if}
  {/snippet}
</LineChart>
