<script lang="ts">
  import { X } from "lucide";
  import type { Run } from "../../../main/api/contract.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import Badge from "../../ui/Badge.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import { describeSettings, FEASIBILITY_LABELS, formatStamp } from "../common/labels.ts";
  import Pager from "../common/Pager.svelte";
  import RunLink from "../common/RunLink.svelte";
  import Scroller from "../common/Scroller.svelte";
  import { sideBySide } from "./side-by-side.ts";

  let { runs, onremove }: { runs: readonly Run[]; onremove: (id: string) => void } = $props();

  const PAGE_SIZE = 12;
  const FIRST_LINES = 40;
  const MORE_LINES = 500;
  let page = $state(0);
  let allSettings = $state(false);
  let mostLines = $state(FIRST_LINES);
  const from = $derived(page * PAGE_SIZE);
  const onPage = <Item,>(items: readonly Item[]): Item[] => items.slice(from, from + PAGE_SIZE);
  const shown = $derived(onPage(runs));
  const sections = $derived(sideBySide(runs, allSettings));

  function subtitleOf(run: Run): string {
    const parts = [
      run.revision && `revision ${run.revision}`,
      run.method,
      describeSettings(run) || formatStamp(run.startedAt),
    ];
    return parts.filter(Boolean).join(" · ");
  }
</script>

<div class="row controls">
  <label class="row"><input type="checkbox" bind:checked={allSettings} />Show settings that are the same</label>
  <span class="spacer"></span>
  <Pager bind:page size={PAGE_SIZE} total={runs.length} />
</div>
<Scroller label="Runs side by side" maxHeight="calc(100vh - 186px)">
  <table style:min-width="{180 + 230 * shown.length}px">
    <thead>
      <tr>
        <th class="corner"><span class="visually-hidden">Run</span></th>
        {#each shown as run, i (run.id)}
          <th scope="col">
            <div class="row title">
              <span class="place">{from + i + 1}</span>
              <span class="truncate">
                <RunLink run={run.id} title={run.name || run.problem}>{run.name || run.problem}</RunLink>
              </span>
              <IconButton
                icon={X}
                label="Remove run {from + i + 1} from the comparison"
                onclick={() => onremove(run.id)}
              />
            </div>
            <p>{subtitleOf(run)}</p>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      <tr>
        <th scope="row">Outcome</th>
        {#each shown as run (run.id)}
          <td title={run.message}>
            <Badge of={run.status} />
            {#if run.verdict}<Badge of={run.verdict} status={run.status} label={FEASIBILITY_LABELS[run.verdict]} />{/if}
          </td>
        {/each}
      </tr>
    </tbody>
    {#each sections as { title, lines }, position (position)}
      <tbody>
        {#if position > 0}
          <tr class="section">
            <th scope="rowgroup">{title}</th>
            <td colspan={shown.length} class="muted">{lines.length === 0 ? "None" : ""}</td>
          </tr>
        {/if}
        {#each lines.slice(0, mostLines) as { label, cells, differs } (label)}
          <tr>
            <th scope="row" class="truncate" title={label}>{label}</th>
            {#each onPage(cells) as cell, i (i)}<td class="truncate" class:muted={!differs} title={cell}>
                {cell}
              </td>{/each}
          </tr>
        {/each}
        {#if lines.length > mostLines}
          <tr>
            <td colspan={shown.length + 1}>
              <button type="button" class="quiet" onclick={() => (mostLines += MORE_LINES)}>
                Show {formatCount(Math.min(MORE_LINES, lines.length - mostLines), "more line")}
                {#if lines.length > mostLines + MORE_LINES}of {formatCount(lines.length, "line")}{/if}
              </button>
            </td>
          </tr>
        {/if}
      </tbody>
    {/each}
  </table>
</Scroller>

<style>
  .controls {
    min-height: var(--control-height);
    margin: -4px 0 6px;
  }

  label {
    gap: 3px;
  }

  table {
    table-layout: fixed;
    font-variant-numeric: tabular-nums;
  }

  thead th {
    z-index: 1;
    padding-bottom: 8px;
    border-bottom: 0;
    box-shadow: inset 0 -1px var(--border);
    font-weight: 400;
    vertical-align: top;
    white-space: normal;
  }

  .corner,
  tbody th {
    position: sticky;
    left: 0;
    width: 180px;
    background: var(--surface);
    font-weight: 400;
  }

  .corner {
    z-index: 2;
  }

  .title {
    gap: 6px;
    color: var(--text);
    font-size: 13px;
  }

  .place {
    flex: none;
    min-width: 18px;
    padding: 0 4px;
    border-radius: 4px;
    background: var(--accent-soft);
    color: var(--accent);
    font-size: var(--text-small);
    font-weight: 600;
    text-align: center;
  }

  .section > * {
    background: var(--surface-sunken);
  }

  .section th {
    font-weight: 600;
  }
</style>
