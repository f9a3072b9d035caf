<!-- @component A run that has not ended and, during a global search, its best value and its bound closing in. -->
<script lang="ts">
  import type { QueuedRun as Queued } from "../../main/api/contract.ts";
  import { Trace, type SearchProgress } from "../../solver/result.ts";
  import { searchCharts } from "../../solver/views/charts/search.ts";
  import QueuedRun from "../frame/QueuedRun.svelte";

  let { run }: { run: Queued } = $props();

  /** News comes faster, but drawing it would take time from the search. */
  const REDRAW_MS = 250;

  const seen = new Trace();
  let drawnAt = -Infinity;
  let trace = $state.raw<readonly SearchProgress[]>([]);
  const chart = $derived(searchCharts(trace).at(0));

  $effect(() => {
    const search = run.progress?.search;
    if (!search || search.timeMs < drawnAt + REDRAW_MS) return;
    drawnAt = search.timeMs;
    seen.add(search);
    trace = [...seen.entries];
  });
</script>

<div class="stack">
  <QueuedRun {run} />
  {#if chart}
    {#await import("../charts/LineChart.svelte") then { default: LineChart }}<LineChart
        {...chart}
        height={150}
      />{/await}
  {/if}
</div>
