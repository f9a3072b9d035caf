<!-- @component The long arrays of an answer against their subscripts. A zoom brings out every entry. -->
<script lang="ts">
  import { SvelteMap } from "svelte/reactivity";
  import type { Range } from "../../solver/numeric/intervals/boxes.ts";
  import type { Result } from "../../solver/result.ts";
  import { variableCharts } from "../../solver/views/charts/variables.ts";
  import LineChart from "../charts/LineChart.svelte";

  let { result }: { result: Result } = $props();

  const inSight = new SvelteMap<string, Range>();
</script>

{#each variableCharts(result, inSight) as chart (chart.title)}
  <LineChart
    {...chart}
    height={170}
    onview={(view) => (view ? inSight.set(chart.title, view.x) : inSight.delete(chart.title))}
  />
{/each}
