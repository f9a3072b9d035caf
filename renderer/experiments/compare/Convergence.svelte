<script lang="ts">
  import LineChart from "../../charts/LineChart.svelte";
  import type { ChartAxis } from "../../charts/types.ts";
  import Choice from "../common/Choice.svelte";
  import ChartGrid from "./ChartGrid.svelte";
  import { overlayConvergence, type Entrant } from "./overlays.ts";

  let { entrants }: { entrants: readonly Entrant[] } = $props();

  const CHARTS = [
    { measure: "objective", title: "Objective", y: { label: "f" }, empty: "These runs made no iteration." },
    {
      measure: "violation",
      title: "Violation",
      y: { label: "Largest violation", scale: "log" },
      empty: "No iterate violates a constraint.",
    },
    {
      measure: "distance",
      title: "Distance from each run's last objective",
      y: { label: "|f − final f|", scale: "log" },
      empty: "No run's objective changed.",
    },
  ] as const;

  let by = $state<"iteration" | "time">("iteration");
  const x: ChartAxis = $derived(
    by === "time" ? { label: "Time (ms)", scale: "log" } : { label: "Iteration", integer: true },
  );
</script>

<div class="stack">
  <div><Choice label="Horizontal axis" choices={{ iteration: "By iteration", time: "By time" }} bind:value={by} /></div>
  <ChartGrid>
    {#each CHARTS as { measure, ...chart } (measure)}
      <div class="card">
        <LineChart {...chart} {x} series={overlayConvergence(entrants, measure, by)} height={240} />
      </div>
    {/each}
  </ChartGrid>
</div>
