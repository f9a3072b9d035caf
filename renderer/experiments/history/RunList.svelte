<script lang="ts">
  import { Columns2, History, SearchX, Upload } from "lucide";
  import type { RunFilter } from "../../../main/api/contract.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import { call, sendArchive } from "../../api/client.ts";
  import { navigation } from "../../frame/navigation.svelte.ts";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { chooseFiles } from "../../ui/files.ts";
  import Icon from "../../ui/Icon.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { attempt, messageOf } from "../../ui/toasts.svelte.ts";
  import Pager from "../common/Pager.svelte";
  import { Query } from "../common/query.svelte.ts";
  import { compareRuns } from "../compare/open.ts";
  import ExportButton from "../export/ExportButton.svelte";
  import { describeImport } from "./actions.ts";
  import { browsing, PAGE_SIZE } from "./browsing.svelte.ts";
  import { noFilter, toRunFilter } from "./filter.ts";
  import FilterBar from "./FilterBar.svelte";
  import RunTable from "./RunTable.svelte";
  import SelectionBar from "./SelectionBar.svelte";

  const problemId = $derived(navigation.route.problem);
  const filter: RunFilter = $derived({ ...toRunFilter(browsing.fields), ...(problemId ? { problemId } : {}) });
  const filtered = $derived(Object.keys(filter).length > 0);
  let imports = $state.raw<{ tone: "info" | "good" | "bad"; text: string }[]>([]);

  $effect.pre(() => {
    browsing.problemId = problemId;
    browsing.follow(JSON.stringify(filter));
  });

  const list = new Query(
    () => ({ filter, sort: browsing.sort, offset: browsing.page * PAGE_SIZE, limit: PAGE_SIZE }),
    async (query) => {
      const [page] = await Promise.all([call("runs.list", query), browsing.dropHidden(query.filter)]);
      return { ...page, query };
    },
  );
  const { total, runs, query } = $derived(list.value ?? { total: 0, runs: [], query: undefined });
  let scroller: HTMLElement;
  let room = $state(0);

  $effect(() => browsing.remember());

  const listed = $derived(query);
  $effect.pre(() => {
    if (listed) scroller?.scrollTo({ top: 0 });
  });

  function clearFilters(): void {
    browsing.fields = noFilter();
    navigation.go({ view: "history" });
  }

  async function compareAll(): Promise<void> {
    await attempt(async () => compareRuns(await call("runs.ids", { filter, sort: browsing.sort })));
  }

  async function importArchives(): Promise<void> {
    const done: typeof imports = [];
    for (const file of await chooseFiles("", true)) {
      imports = [...done, { tone: "info", text: `${file.name}: importing…` }];
      try {
        done.push({ tone: "good", text: `${file.name}: ${describeImport(await sendArchive(file))}` });
      } catch (error) {
        done.push({ tone: "bad", text: `${file.name}: ${messageOf(error)}` });
      }
    }
    imports = done;
  }
</script>

<div class="screen">
  <div class="row heading">
    <h1>History</h1>
    {#if list.value}<span class="muted" role="status">
        {formatCount(total, "run")}{problemId ? " of this problem" : filtered ? " found" : ""}
      </span>{/if}
    <span class="spacer"></span>
    <button type="button" title="Merge archives into the history" onclick={importArchives}>
      <Icon icon={Upload} />Import
    </button>
    <button type="button" disabled={total < 2} onclick={compareAll}><Icon icon={Columns2} />Compare all</button>
    <ExportButton label="Export all" runs={{ filter, sort: browsing.sort, count: total }} />
  </div>
  <FilterBar {filtered} onclear={clearFilters} />
  {#each imports as report (report)}
    <Notice tone={report.tone}>
      {report.text}
      {#snippet actions()}
        <button type="button" class="quiet" onclick={() => (imports = imports.filter((other) => other !== report))}>
          Dismiss
        </button>
      {/snippet}
    </Notice>
  {/each}
  {#if list.error}<Notice>{list.error}</Notice>{/if}
  <div class="sheet">
    {#if browsing.selection.ids.length > 0}<div class="row selection">
        <SelectionBar {filter} {total} {runs} />
      </div>{/if}
    <div class="rows" bind:this={scroller} bind:clientWidth={room}>
      {#if runs.length > 0}
        <RunTable {runs} loading={list.loading} {room} />
      {:else if query && total === 0 && Object.keys(query.filter).length > 0}
        <EmptyState icon={SearchX} title="No run matches">
          The search looks in problems, names, notes, tags, settings, methods, outcomes, objectives and ids.
          {#snippet actions()}<button type="button" onclick={clearFilters}>Show all runs</button>{/snippet}
        </EmptyState>
      {:else if query && total === 0}
        <EmptyState icon={History} title="No runs yet">
          Every run is kept here with the text that it solved, whether it came from this window or the command line.
          {#snippet actions()}
            <button type="button" class="primary" onclick={() => navigation.show("gallery")}>Solve an example</button>
          {/snippet}
        </EmptyState>
      {/if}
    </div>
    {#if total > 0}
      <div class="row foot">
        <span class="muted small spacer keys">
          <kbd>↑</kbd> <kbd>↓</kbd> move <kbd>Enter</kbd> open <kbd>Space</kbd> select <kbd>S</kbd> star
          <kbd>Delete</kbd> delete <kbd>/</kbd> search
        </span>
        <Pager bind:page={browsing.page} size={PAGE_SIZE} {total} />
      </div>
    {/if}
  </div>
</div>

<style>
  .screen {
    display: flex;
    flex-direction: column;
    gap: 10px;
    height: 100%;
    padding: 14px 16px 16px;
  }

  .heading h1 {
    margin-right: 4px;
  }

  .sheet {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface);
  }

  .rows {
    flex: 1;
    overflow: auto;
  }

  .foot,
  .selection {
    flex: none;
    /* Below the rows, which then stay under the pointer when the first is ticked. */
    order: 1;
    min-height: 37px;
    padding: 0 6px 0 12px;
    border-top: 1px solid var(--border);
  }

  .selection {
    padding: 6px;
    background: var(--surface-sunken);
  }

  .keys kbd:nth-child(n + 3) {
    margin-left: 10px;
  }
</style>
