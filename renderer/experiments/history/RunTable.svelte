<script lang="ts">
  import { ArrowDown, ArrowUp, Star } from "lucide";
  import { onMount, untrack } from "svelte";
  import type { RunSort, RunSummary } from "../../../main/api/contract.ts";
  import Icon from "../../ui/Icon.svelte";
  import { annotate, deleteRuns } from "./actions.ts";
  import { browsing } from "./browsing.svelte.ts";
  import { COLUMNS, fitColumns } from "./columns.ts";
  import { nextSort } from "./filter.ts";
  import { RowKeys } from "./row-keys.ts";
  import RunRow from "./RunRow.svelte";
  import { Selection } from "./selection.ts";

  /** `room` is the width that the table has, in pixels. */
  let { runs, loading, room }: { runs: readonly RunSummary[]; loading: boolean; room: number } = $props();

  const columns = $derived(COLUMNS.filter((column) => browsing.columns.includes(column.id)));
  const { total, widths } = $derived(fitColumns(columns, runs, room));
  const ids = $derived(runs.map((run) => run.id));
  const rowKeys = new RowKeys();
  const rows = $derived.by(() => {
    const focused = untrack(() => browsing.current);
    return rowKeys.assign(ids, focused).map((key, position) => ({ key, run: runs[position] }));
  });
  const current = $derived(Math.max(0, ids.indexOf(browsing.current ?? "")));
  const tickedCount = $derived(ids.filter((id) => browsing.selection.has(id)).length);
  let body: HTMLTableSectionElement;

  function sortBy(key: RunSort["key"]): void {
    browsing.sort = nextSort(browsing.sort, key);
    browsing.page = 0;
  }

  function sorting(key: RunSort["key"] | undefined): "ascending" | "descending" | undefined {
    if (key !== browsing.sort.key) return undefined;
    return browsing.sort.descending ? "descending" : "ascending";
  }

  function toggle(id: string, asRange: boolean): void {
    browsing.selection = browsing.selection.toggle(id, asRange ? ids : []);
  }

  function moveTo(position: number, extending = false): void {
    const to = Math.min(Math.max(position, 0), runs.length - 1);
    const passed = ids.slice(Math.min(current, to), Math.max(current, to) + 1);
    if (extending) browsing.selection = browsing.selection.with(passed, true);
    body.rows[to].scrollIntoView({ block: "nearest" });
    body.rows[to].querySelector("a")?.focus();
  }

  function deleteChosen(): void {
    void deleteRuns(browsing.selection.ids.length > 0 ? browsing.selection.ids : [ids[current]]);
  }

  function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey, target }: KeyboardEvent): (() => unknown) | undefined {
    if (ctrlKey || metaKey || altKey) {
      return key === "a" && !altKey ? () => (browsing.selection = browsing.selection.with(ids, true)) : undefined;
    }
    return {
      ArrowDown: () => moveTo(current + 1, shiftKey),
      ArrowUp: () => moveTo(current - 1, shiftKey),
      Home: () => moveTo(0, shiftKey),
      End: () => moveTo(Infinity, shiftKey),
      " ": target instanceof HTMLAnchorElement ? () => toggle(ids[current], shiftKey) : undefined,
      s: () => annotate([ids[current]], { starred: !runs[current].starred }),
      Delete: deleteChosen,
      Backspace: deleteChosen,
      Escape: () => (browsing.selection = new Selection()),
    }[key];
  }

  function onkeydown(event: KeyboardEvent): void {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    // A held key may move on and on, but does nothing else twice.
    if (!event.repeat || event.key.startsWith("Arrow")) action();
  }

  /** Where the row that had the keyboard is deleted, the one that takes its place gets it. */
  $effect.pre(() => {
    const focused = [...(body?.rows ?? [])].findIndex((row) => row.contains(document.activeElement));
    if (ids.length > 0 && focused >= 0) queueMicrotask(() => body?.contains(document.activeElement) || moveTo(focused));
  });

  onMount(() => {
    if (ids[current] === browsing.current && document.activeElement === document.body) moveTo(current);
  });
</script>

{#snippet heading(label: string, key: RunSort["key"])}
  <button type="button" class="quiet" onclick={() => sortBy(key)}>
    {label}{#if sorting(key)}<Icon icon={browsing.sort.descending ? ArrowDown : ArrowUp} size={12} />{/if}
  </button>
{/snippet}

<table aria-label="Runs" aria-busy={loading} style:width="{total}px">
  <thead>
    <tr>
      <th class="tick">
        <input
          type="checkbox"
          aria-label="Select this page"
          checked={tickedCount === ids.length}
          indeterminate={tickedCount > 0 && tickedCount < ids.length}
          onchange={() => (browsing.selection = browsing.selection.with(ids, tickedCount < ids.length))}
        />
      </th>
      <th class="star" aria-sort={sorting("starred")}>
        <button type="button" class="icon" aria-label="Starred" onclick={() => sortBy("starred")}>
          <Icon icon={Star} size={13} />
        </button>
      </th>
      <th style:width="{widths[0]}px" aria-sort={sorting("problem")}>{@render heading("Problem", "problem")}</th>
      {#each columns as { id, label, kind, sortKey }, i (id)}
        <th class={kind} style:width="{widths[i + 1]}px" aria-sort={sorting(sortKey)}>
          {#if sortKey}{@render heading(label, sortKey)}{:else}<span>{label}</span>{/if}
        </th>
      {/each}
    </tr>
  </thead>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
  <tbody bind:this={body} {onkeydown}>
    {#each rows as { key, run }, position (key)}
      <RunRow {run} {columns} current={position === current} ontoggle={(asRange) => toggle(run.id, asRange)} />
    {/each}
  </tbody>
</table>

<style>
  table {
    table-layout: fixed;
  }

  th {
    z-index: 1;
    padding: 1px 0;
    border-bottom: 0;
    box-shadow: inset 0 -1px var(--border);
  }

  th button.quiet,
  th span {
    gap: 3px;
    padding: 0 8px;
    border: 0;
  }

  th[aria-sort] button {
    color: var(--text);
  }

  .number button {
    flex-direction: row-reverse;
  }

  .tick {
    width: 32px;
  }

  .star {
    width: 28px;
  }

  input {
    display: block;
    margin: 0 0 0 12px;
  }
</style>
