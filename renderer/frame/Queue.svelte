<!-- @component All the work under way, from any view. -->
<script lang="ts">
  import { ListChecks, LoaderCircle } from "lucide";
  import { formatCount, formatDuration } from "../../solver/numeric/format.ts";
  import { activity } from "../api/activity.svelte.ts";
  import { call } from "../api/client.ts";
  import Icon from "../ui/Icon.svelte";
  import Popover from "../ui/Popover.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import QueuedRun from "./QueuedRun.svelte";

  const jobs = $derived(activity.runs.length + activity.sweeps.length);
</script>

<Popover class="quiet">
  {#snippet trigger()}
    {#if jobs > 0}
      <span class="count number">{jobs}</span>
      <span class="spinning"><Icon icon={LoaderCircle} /></span>
    {:else}
      <Icon icon={ListChecks} />
    {/if}
    Queue
  {/snippet}
  <section class="stack" aria-label="Queue">
    {#each activity.runs as run (run.id)}<QueuedRun {run} named />{/each}
    {#each activity.sweeps as { id, name, finished, total, secondsLeft } (id)}
      <div class="row">
        <div class="sweep">
          <strong class="truncate">{name}</strong>
          <progress aria-label="Progress of {name}" value={finished} max={total}></progress>
          <span class="muted small">
            {finished} of {formatCount(total, "run")}
            {#if secondsLeft !== null}· about {formatDuration(Math.ceil(secondsLeft) * 1000)} left{/if}
          </span>
        </div>
        <button type="button" onclick={() => attempt(() => call("sweeps.cancel", { id }))}>Cancel</button>
      </div>
    {/each}
    {#if jobs === 0}
      <p class="muted">Nothing is running. Long runs and sweeps show their progress here while you go on working.</p>
    {/if}
  </section>
</Popover>

<style>
  section {
    width: 440px;
    padding: 8px 10px;
  }

  .count {
    color: var(--accent);
  }

  .sweep {
    display: grid;
    flex: 1;
    min-width: 0;
  }

  strong {
    font-weight: 600;
  }

  progress {
    width: 100%;
  }
</style>
