<!-- @component Finds runs of the history, to add to a comparison. -->
<script lang="ts">
  import { formatCount, formatNumber } from "../../../solver/numeric/format.ts";
  import { call } from "../../api/client.ts";
  import Badge from "../../ui/Badge.svelte";
  import Dialog from "../../ui/Dialog.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { describeRun, formatStamp, toggled } from "../common/labels.ts";
  import { Query } from "../common/query.svelte.ts";
  import { compareRuns } from "./open.ts";

  let { compared, onclose }: { compared: readonly string[]; onclose: () => void } = $props();

  const formId = $props.id();
  let search = $state("");
  let chosen = $derived(compared);
  const found = new Query(
    () => search,
    (words) => call("runs.list", { filter: { search: words }, limit: 50 }),
  );

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    compareRuns(chosen);
    onclose();
  }
</script>

<Dialog title="Choose runs" {onclose} width={720}>
  <form id={formId} class="stack" {onsubmit}>
    <input
      type="search"
      aria-label="Search runs"
      placeholder="Search problems, names, notes and tags"
      bind:value={search}
    />
    {#if found.error}<Notice>{found.error}</Notice>{/if}
    <div class="list">
      {#each found.value?.runs ?? [] as run (run.id)}
        <label>
          <input
            type="checkbox"
            checked={chosen.includes(run.id)}
            onchange={() => (chosen = toggled(chosen, run.id))}
          />
          <span class="truncate">{describeRun(run)}</span>
          <span><Badge of={run.status} /></span>
          <span class="number">{formatNumber(run.objective)}</span>
          <span class="number muted small">{formatStamp(run.startedAt)}</span>
        </label>
      {/each}
      {#if found.value?.total === 0}
        <p class="muted">{search ? "No run matches." : "The history is empty. Solve something first."}</p>
      {:else if found.value && found.value.total > found.value.runs.length}
        <p class="muted small">
          These are the newest of {formatCount(found.value.total, "run")}. Search, or select in the history, for others.
        </p>
      {/if}
    </div>
  </form>
  {#snippet footer()}
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" form={formId} disabled={chosen.length === 0}>
      Compare {formatCount(chosen.length, "run")}
    </button>
  {/snippet}
</Dialog>

<style>
  .list {
    height: 360px;
    overflow: auto;
  }

  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) 100px 110px 116px;
    align-items: center;
    gap: 8px;
    padding: 4px 6px;
    border-radius: var(--radius);
    cursor: pointer;
  }

  label:hover {
    background: var(--hover);
  }

  p {
    padding: 8px;
  }
</style>
