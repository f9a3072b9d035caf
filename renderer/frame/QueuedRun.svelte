<!-- @component A run that has not ended: its live progress, and a way to stop it. -->
<script lang="ts">
  import { Clock, LoaderCircle } from "lucide";
  import { onMount } from "svelte";
  import type { QueuedRun } from "../../main/api/contract.ts";
  import { formatDuration, formatNumber, formatResidual } from "../../solver/numeric/format.ts";
  import { describeSearchProgress } from "../../solver/views/report/search.ts";
  import { call } from "../api/client.ts";
  import Icon from "../ui/Icon.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  let { run, named = false }: { run: QueuedRun; named?: boolean } = $props();

  const STATES = {
    reading: "Reading the text and its data",
    waiting: "Waiting for a free core",
    running: "Solving",
    cancelling: "Cancelling",
  };

  let now = $state(Date.now());
  const seconds = $derived(run.startedAt === null ? 0 : Math.floor((now - Date.parse(run.startedAt)) / 1000));

  onMount(() => {
    const timer = setInterval(() => (now = Date.now()), 250);
    return () => clearInterval(timer);
  });
</script>

<div class="row">
  <span class={run.state === "waiting" ? "row muted" : "spinning"}>
    <Icon icon={run.state === "waiting" ? Clock : LoaderCircle} />
  </span>
  <div class="words">
    <p class="truncate">
      <strong>{named ? run.problem : STATES[run.state]}</strong>
      <span class="muted">· {run.method}{seconds > 0 ? ` · ${formatDuration(seconds * 1000)}` : ""}</span>
    </p>
    <p class="muted small truncate">
      {#if run.progress?.search}
        Global search: {describeSearchProgress(run.progress.search)}
      {:else if run.progress}
        Iteration {run.progress.iteration} · objective {formatNumber(run.progress.objective, 7)} · violation
        {formatResidual(run.progress.violation)}
      {:else}
        {run.startedAt === null ? "Not yet started" : "In the first iteration"}
      {/if}
    </p>
  </div>
  <button
    type="button"
    disabled={run.state === "cancelling"}
    onclick={() => attempt(() => call("runs.cancel", { id: run.id }))}
  >
    Cancel
  </button>
</div>

<style>
  .words {
    flex: 1;
    min-width: 0;
    font-variant-numeric: tabular-nums;
  }

  strong {
    font-weight: 600;
  }
</style>
