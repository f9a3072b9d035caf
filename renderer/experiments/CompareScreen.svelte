<script lang="ts">
  import { Columns2, ListPlus } from "lucide";
  import type { Run } from "../../main/api/contract.ts";
  import { formatCount } from "../../solver/numeric/format.ts";
  import { navigation } from "../frame/navigation.svelte.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import Icon from "../ui/Icon.svelte";
  import Notice from "../ui/Notice.svelte";
  import Tabs from "../ui/Tabs.svelte";
  import Pager from "./common/Pager.svelte";
  import { Query } from "./common/query.svelte.ts";
  import Constraints from "./compare/Constraints.svelte";
  import Convergence from "./compare/Convergence.svelte";
  import { loadRuns } from "./compare/load.ts";
  import { compareRuns } from "./compare/open.ts";
  import { OVERLAID } from "./compare/overlays.ts";
  import Profile from "./compare/Profile.svelte";
  import RunPicker from "./compare/RunPicker.svelte";
  import { settingsOf } from "./compare/side-by-side.ts";
  import SideBySide from "./compare/SideBySide.svelte";
  import Texts from "./compare/Texts.svelte";
  import ExportButton from "./export/ExportButton.svelte";
  import PaperButton from "./sweeps/PaperButton.svelte";

  const TABS = [
    { id: "results", label: "Side by side" },
    { id: "text", label: "Text" },
    { id: "convergence", label: "Convergence" },
    { id: "constraints", label: "Constraints" },
    { id: "profile", label: "Performance profile" },
  ];

  const ids = $derived([...new Set(navigation.route.runs)]);
  const query: Query<string[], readonly Run[]> = new Query(
    () => ids,
    (wanted) => loadRuns(wanted, query.value),
  );
  const runs = $derived(query.value ?? []);
  const loadedIds = $derived(runs.map((run) => run.id));
  const lost = $derived(query.loading || query.error ? 0 : ids.length - runs.length);
  let tab = $state("results");
  let picking = $state(false);
  let page = $state(0);
  const entrants = $derived(
    runs.map((run, position) => ({ run, position })).slice(page * OVERLAID, (page + 1) * OVERLAID),
  );
</script>

<div class="screen">
  <div class="row">
    <h1>Compare</h1>
    {#if runs.length > 0}
      <span class="muted" role="status">{formatCount(runs.length, "run")}</span>
      <span class="spacer"></span>
      <button type="button" class="quiet" onclick={() => compareRuns([])}>Clear</button>
      <button type="button" onclick={() => (picking = true)}><Icon icon={ListPlus} />Choose runs</button>
      <ExportButton runs={loadedIds} />
    {/if}
  </div>
  {#if query.error}<Notice>{query.error}</Notice>{/if}
  {#if lost > 0}<Notice tone="warn">{formatCount(lost, "run is", "runs are")} no longer in the history.</Notice>{/if}
  {#if runs.length > 0}
    <div class="views">
      <Tabs label="Views of the comparison" tabs={TABS} bind:selected={tab}>
        {#snippet children(shown)}
          {#if shown === "results"}
            <SideBySide {runs} onremove={(id) => compareRuns(loadedIds.filter((other) => other !== id))} />
          {:else if shown === "text"}
            <Texts {runs} />
          {:else if shown === "profile"}
            <Profile runs={runs.map((run) => ({ ...run, ...settingsOf(run) }))} />
          {:else}
            <div class="stack">
              {#if runs.length > OVERLAID || page > 0}
                <div class="row">
                  <span class="muted spacer">Runs are overlaid {OVERLAID} at a time.</span>
                  <Pager bind:page size={OVERLAID} total={runs.length} />
                </div>
              {/if}
              {#if shown === "convergence"}<Convergence {entrants} />{:else}<Constraints {entrants} />{/if}
            </div>
          {/if}
        {/snippet}
      </Tabs>
    </div>
  {:else if ids.length === 0 || !query.loading}
    <EmptyState icon={Columns2} title="Set runs side by side">
      See how their texts, options and results differ, overlay their convergence, and rank methods by a performance
      profile.
      {#snippet actions()}
        <button type="button" class="primary" onclick={() => (picking = true)}>
          <Icon icon={ListPlus} />Choose runs
        </button>
        <PaperButton />
      {/snippet}
    </EmptyState>
  {/if}
</div>
{#if picking}<RunPicker compared={loadedIds} onclose={() => (picking = false)} />{/if}

<style>
  .screen {
    display: flex;
    flex-direction: column;
    gap: 6px;
    height: 100%;
    padding: 14px 16px 0;
  }

  h1 {
    margin-right: 4px;
  }

  .views {
    padding-bottom: 16px;
  }
</style>
