<script lang="ts">
  import { Columns2, Copy, Ellipsis, FileQuestionMark, Trash2 } from "lucide";
  import type { Sweep, SweepRow } from "../../../main/api/contract.ts";
  import { measuresOf } from "../../../solver/views/experiments/sweep-table.ts";
  import type { ProfiledRun } from "../../../solver/views/experiments/trials.ts";
  import { call } from "../../api/client.ts";
  import { sweepName } from "../../saving/fields.ts";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Menu from "../../ui/Menu.svelte";
  import type { MenuItem } from "../../ui/menu.ts";
  import Notice from "../../ui/Notice.svelte";
  import Tabs from "../../ui/Tabs.svelte";
  import { Query } from "../common/query.svelte.ts";
  import TitleField from "../common/TitleField.svelte";
  import { compareRuns } from "../compare/open.ts";
  import Profile from "../compare/Profile.svelte";
  import ExportButton from "../export/ExportButton.svelte";
  import { copySweep, deleteSweep, loadRows } from "./actions.ts";
  import { describePlan } from "./form.ts";
  import PaperTable from "./PaperTable.svelte";
  import SweepPlot from "./SweepPlot.svelte";
  import SweepProgress from "./SweepProgress.svelte";
  import SweepTable from "./SweepTable.svelte";

  let { id }: { id: string } = $props();

  const record = new Query(
    () => id,
    (id) => call("sweeps.get", { id }),
  );
  const loaded = new Query(() => id, loadRows);
  const sweep = $derived(record.value);
  const rows = $derived(loaded.value ?? []);
  const measures = $derived(measuresOf(rows));
  let chosenId = $state<string>();
  /** With no setting varied, the objectives of different problems say little side by side. */
  const measureId = $derived(chosenId ?? (sweep?.plan.axes.length === 0 ? "totalMs" : "objective"));
  const measure = $derived(measures.find((one) => one.id === measureId) ?? measures[0]);
  let tab = $state("paper");

  function tabsOf({ kind, plan }: Sweep): { id: string; label: string }[] {
    const hasRivals =
      plan.methods.length > 1 || plan.axes.some((axis) => axis.kind === "option" && axis.values.length > 1);
    return [
      ...(kind === "paper" ? [{ id: "paper", label: "Beside the paper" }] : []),
      { id: "results", label: "Results" },
      ...(hasRivals ? [{ id: "profile", label: "Performance profile" }] : []),
    ];
  }

  function menuOf(shown: Sweep): MenuItem[] {
    return [
      { label: "Compare the runs", icon: Columns2, run: () => compareRuns(rows.map((row) => row.id)) },
      { label: "Use as a new sweep", icon: Copy, run: () => copySweep(shown) },
      { label: "Delete with its runs", icon: Trash2, danger: true, separated: true, run: () => deleteSweep(shown) },
    ];
  }

  function profiled(row: SweepRow): ProfiledRun {
    const options = row.sweep.varied.filter(({ kind }) => kind === "option").map(({ name, value }) => [name, value]);
    return { ...row, parameters: row.overrides, options: Object.fromEntries(options) };
  }
</script>

{#if sweep}
  {@const { plan } = sweep}
  {@const tabs = tabsOf(sweep)}
  {#snippet view(shown: string)}
    {#if shown === "paper"}
      <PaperTable {rows} />
    {:else if shown === "profile"}
      <Profile runs={rows.map(profiled)} />
    {:else if loaded.value}
      <div class="stack">
        <div>
          <SweepPlot {plan} {rows} {measures} bind:measure={() => measure, (chosen) => (chosenId = chosen.id)} />
        </div>
        <SweepTable {plan} {rows} {measure} />
      </div>
    {:else if !loaded.error}
      <p class="muted">Loading the runs…</p>
    {/if}
  {/snippet}
  <div class="stack page">
    <header>
      <div class="row">
        <TitleField label="Name" edit={sweepName(sweep)} placeholder={sweep.name} />
        <ExportButton
          runs={{ filter: { sweepId: id }, sort: { key: "position", descending: false }, count: rows.length }}
        />
        <Menu label="More" icon={Ellipsis} iconOnly items={menuOf(sweep)} />
      </div>
      <p class="muted plan">{describePlan(plan)}</p>
    </header>
    <SweepProgress {sweep} />
    {#if loaded.error}<Notice>{loaded.error}</Notice>{/if}
    {#if tabs.length > 1}
      <div><Tabs label="Views of the sweep" {tabs} bind:selected={tab} children={view} /></div>
    {:else}
      {@render view("results")}
    {/if}
  </div>
{:else if record.error}
  <h1 class="visually-hidden">Sweep</h1>
  <EmptyState icon={FileQuestionMark} title="This sweep cannot be opened">{record.error}</EmptyState>
{/if}

<style>
  .page {
    gap: 8px;
    max-width: 1400px;
    padding: 14px 16px 24px;
  }

  .plan {
    overflow-wrap: anywhere;
  }
</style>
