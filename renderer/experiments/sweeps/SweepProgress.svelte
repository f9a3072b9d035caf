<script lang="ts">
  import { Play, Square } from "lucide";
  import type { Sweep } from "../../../main/api/contract.ts";
  import { formatCount, formatDuration } from "../../../solver/numeric/format.ts";
  import { activity } from "../../api/activity.svelte.ts";
  import { call } from "../../api/client.ts";
  import Icon from "../../ui/Icon.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";

  let { sweep }: { sweep: Sweep } = $props();

  const live = $derived(activity.sweeps.find(({ id }) => id === sweep.id));
  const finished = $derived(live?.finished ?? sweep.finished);
  const unsolved = $derived(live?.failed ?? sweep.finished - sweep.solved);
  const complete = $derived(!live && sweep.state === "finished");
  const count = $derived(`${complete ? "" : `${finished.toLocaleString("en")} of `}${formatCount(sweep.total, "run")}`);
  const outcome = $derived(
    unsolved > 0 ? `, ${unsolved.toLocaleString("en")} not solved` : complete ? ", all solved" : "",
  );

  function describeState(): string {
    if (live)
      return live.secondsLeft === null
        ? "Starting."
        : `About ${formatDuration(1000 * Math.max(1, Math.round(live.secondsLeft)))} left.`;
    return { finished: "", running: "Running.", unfinished: "Stopped; resuming repeats no finished run." }[sweep.state];
  }
</script>

<div class="row" class:card={!complete}>
  {#if !complete}<progress aria-label="Progress of the sweep" max={sweep.total} value={finished}></progress>{/if}
  <p class="spacer" role="status" aria-live={live ? "off" : "polite"}>
    {count}{outcome}. <span class="muted">{describeState()}</span>
  </p>
  {#if live || sweep.state === "unfinished"}
    <button
      type="button"
      class:primary={!live}
      onclick={() => attempt(() => call(live ? "sweeps.cancel" : "sweeps.resume", { id: sweep.id }))}
    >
      <Icon icon={live ? Square : Play} />{live ? "Cancel" : "Resume"}
    </button>
  {/if}
</div>

<style>
  .card {
    gap: 12px;
    min-height: 46px;
    padding: 8px 8px 8px 16px;
  }

  p {
    font-variant-numeric: tabular-nums;
  }

  progress {
    width: 24%;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    appearance: none;
  }

  ::-webkit-progress-bar {
    background: var(--border);
  }

  ::-webkit-progress-value {
    background: var(--accent);
  }
</style>
