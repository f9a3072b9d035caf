<script lang="ts">
  import LineChart from "../../charts/LineChart.svelte";
  import { COMPARISON_AXES, COMPARISON_CHARTS, type Progression } from "../../../solver/views/charts/convergence.ts";
  import Choice from "../common/Choice.svelte";
  import ChartGrid from "./ChartGrid.svelte";
  import { overlayConvergence, type Entrant } from "./overlays.ts";

  let { entrants }: { entrants: readonly Entrant[] } = $props();

  let by = $state<Progression>("iteration");
</script>

<div class="stack">
  <div><Choice label="Horizontal axis" choices={{ iteration: "By iteration", time: "By time" }} bind:value={by} /></div>
  <ChartGrid>
    {#each COMPARISON_CHARTS as { measure, ...chart } (measure)}
      <div class="card">
        <LineChart {...chart} x={COMPARISON_AXES[by]} series={overlayConvergence(entrants, measure, by)} height={240} />
      </div>
    {/each}
  </ChartGrid>
</div>
