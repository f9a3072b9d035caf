<script lang="ts">
  import { ArrowLeft, ChartSpline, Columns2, FileQuestionMark, Trash2 } from "lucide";
  import type { Run } from "../../../main/api/contract.ts";
  import { call } from "../../api/client.ts";
  import { navigation } from "../../frame/navigation.svelte.ts";
  import StoredRun from "../../result/StoredRun.svelte";
  import { editing } from "../../saving/edit.svelte.ts";
  import { runText } from "../../saving/fields.ts";
  import { isRepeat } from "../../ui/deliberate.ts";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Icon from "../../ui/Icon.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import { describeRun } from "../common/labels.ts";
  import { Query } from "../common/query.svelte.ts";
  import TitleField from "../common/TitleField.svelte";
  import { addToComparison } from "../compare/open.ts";
  import { deleteRuns } from "./actions.ts";
  import { browsing } from "./browsing.svelte.ts";
  import StarButton from "./StarButton.svelte";
  import TagEditor from "./TagEditor.svelte";

  let { id }: { id: string } = $props();

  let known: Run | undefined;

  /** A result never changes, so the first is kept, and with it the zoom of its pictures. */
  async function load(wanted: string): Promise<Run> {
    const found = await call("runs.get", { id: wanted });
    known = known?.result ? { ...found, result: known.result, request: known.request } : found;
    return known;
  }

  const query = new Query(() => id, load);
  const run = $derived(query.value);
  const note = $derived(run && runText(run, "note"));

  function back(): void {
    navigation.go({ view: "history", problem: browsing.problemId });
  }

  async function remove(): Promise<void> {
    if (await deleteRuns([id])) back();
  }
</script>

{#if run && note}
  {@const sweep = run.sweep}
  <div class="stack page">
    <div class="row">
      <IconButton icon={ArrowLeft} label="Back to the history" onclick={back} />
      <StarButton {run} />
      <span></span>
      <TitleField label="Name" edit={runText(run, "name")} placeholder={describeRun({ ...run, name: "" })} />
      {#if sweep}
        <button type="button" onclick={() => navigation.go({ view: "sweeps", id: sweep.id })}>
          <Icon icon={ChartSpline} />Its sweep
        </button>
      {/if}
      <button type="button" onclick={() => addToComparison(id)}><Icon icon={Columns2} />Add to comparison</button>
      <button type="button" class="danger" onclick={(event) => isRepeat(event) || remove()}>
        <Icon icon={Trash2} />Delete
      </button>
    </div>
    <div class="notes">
      <textarea aria-label="Note" placeholder="Add a note" rows="1" {@attach editing(note)}></textarea>
      <TagEditor ids={[run.id]} tags={run.tags} />
    </div>
    <StoredRun {run} />
  </div>
{:else if query.error}
  <h1 class="visually-hidden">Run</h1>
  <EmptyState icon={FileQuestionMark} title="This run cannot be opened">
    {query.error}
    {#snippet actions()}<button type="button" onclick={back}>Back to the history</button>{/snippet}
  </EmptyState>
{/if}

<style>
  .page {
    max-width: 1400px;
    margin: 0 auto;
    padding: 14px 16px 24px;
  }

  .notes {
    display: grid;
    grid-template-columns: 3fr 2fr;
    align-items: start;
    gap: 12px;
  }

  textarea {
    field-sizing: content;
    max-height: 180px;
    resize: none;
  }
</style>
