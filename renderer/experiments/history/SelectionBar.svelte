<script lang="ts">
  import { Columns2, Repeat, Star, Tags, Trash2, X } from "lucide";
  import type { RunFilter, RunSummary } from "../../../main/api/contract.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import { call } from "../../api/client.ts";
  import { isRepeat } from "../../ui/deliberate.ts";
  import Icon from "../../ui/Icon.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import Popover from "../../ui/Popover.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { compareRuns } from "../compare/open.ts";
  import ExportButton from "../export/ExportButton.svelte";
  import { annotate, deleteRuns, repeatRuns } from "./actions.ts";
  import { browsing } from "./browsing.svelte.ts";
  import { Selection } from "./selection.ts";
  import TagEditor from "./TagEditor.svelte";

  let { filter, total, runs }: { filter: RunFilter; total: number; runs: readonly RunSummary[] } = $props();

  /** More than this is work for a sweep, which can be cancelled as one. */
  const MOST_REPEATED = 100;
  const ids = $derived(browsing.selection.ids);
  const inSight = $derived(runs.filter((run) => browsing.selection.has(run.id)));
  const starred = $derived(inSight.length > 0 && inSight.every((run) => run.starred));

  async function selectAll(): Promise<void> {
    const all = await attempt(() => call("runs.ids", { filter, sort: browsing.sort }));
    if (all) browsing.selection = new Selection(all);
  }
</script>

<div class="row bar" role="group" aria-label="Selected runs">
  <IconButton icon={X} label="Select none" onclick={() => (browsing.selection = new Selection())} />
  <strong role="status">{ids.length.toLocaleString("en")} selected</strong>
  {#if ids.length < total}
    <button type="button" class="quiet" onclick={selectAll}>Select all {formatCount(total, "run")}</button>
  {/if}
  <span class="spacer"></span>
  <button type="button" class="primary" onclick={() => compareRuns(ids)}><Icon icon={Columns2} />Compare</button>
  <ExportButton runs={ids} />
  <Popover>
    {#snippet trigger()}<Icon icon={Tags} />Tags{/snippet}
    <div class="tags"><TagEditor {ids} tags={[...new Set(inSight.flatMap((run) => run.tags))]} /></div>
  </Popover>
  <button type="button" onclick={() => annotate(ids, { starred: !starred })}>
    <Icon icon={Star} />{starred ? "Unstar" : "Star"}
  </button>
  <button
    type="button"
    disabled={ids.length > MOST_REPEATED}
    title="Run again with the same text and settings, up to {MOST_REPEATED} at a time"
    onclick={(event) => isRepeat(event) || repeatRuns(ids)}
  >
    <Icon icon={Repeat} />Repeat
  </button>
  <button type="button" class="danger" onclick={(event) => isRepeat(event) || deleteRuns(ids)}>
    <Icon icon={Trash2} />Delete
  </button>
</div>

<style>
  .bar {
    flex: 1;
    gap: 6px;
  }

  strong {
    font-weight: 600;
  }

  .tags {
    width: 260px;
    padding: 6px;
  }
</style>
