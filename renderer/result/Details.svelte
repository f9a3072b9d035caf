<!-- @component The finer points of a result, a tab each. -->
<script lang="ts">
  import type { Preview, Run } from "../../main/api/contract.ts";
  import { diagnosisFacts, diagnosisTables, type Fact, type LongTable } from "../../solver/views/report/diagnosis.ts";
  import { describeTiming } from "../../solver/views/report/outcome.ts";
  import type { Result } from "../../solver/result.ts";
  import SourceText from "../editor/SourceText.svelte";
  import Facts from "../ui/Facts.svelte";
  import { Sighted } from "../ui/sight.svelte.ts";
  import Tabs from "../ui/Tabs.svelte";
  import { formatMoment } from "../ui/time.ts";
  import DataTable from "./DataTable.svelte";
  import { iterationTable, optimaTable, settingsTable } from "./tables.ts";

  /** `withText` is false where the text is on show already. */
  let given: { of: Run | Preview; result: Result; withText: boolean } = $props();

  const sighted = new Sighted(() => ({ ...given }));
  const { of, result, withText } = $derived(sighted.current);
  let selected = $state("active");
  const { diagnosis, localOptima, timing } = $derived(result);
  const tabs = $derived([
    ...(diagnosis ? [{ id: "active", label: "Active points", count: diagnosis.active.length }] : []),
    { id: "diagnosis", label: "Diagnosis" },
    ...(localOptima?.length ? [{ id: "optima", label: "Optima", count: localOptima.length }] : []),
    { id: "iterations", label: "Iterations", count: result.iterations.length },
    { id: "input", label: "Input" },
  ]);

  const activeTables = $derived(diagnosis ? diagnosisTables({ ...diagnosis, smoothing: undefined }) : []);
  const smoothingTables = $derived(diagnosis ? diagnosisTables({ ...diagnosis, active: [], activeBounds: [] }) : []);

  const findings: Fact[] = $derived([
    { label: "Why it stopped", text: result.message },
    ...(diagnosis ? diagnosisFacts(diagnosis) : []),
    { label: "Time", text: describeTiming(timing) },
  ]);

  const origin: Fact[] = $derived([
    { label: "Method", text: result.method },
    { label: "Start", text: of.request.start ? "given with the run" : "as the text gives it" },
    ...("startedAt" in of
      ? [
          { label: "Run", text: `${formatMoment(of.startedAt)}, by Forall ${of.appVersion}` },
          ...(result.engine ? [{ label: "Engine", text: result.engine }] : []),
          { label: "Id", text: of.id },
        ]
      : []),
  ]);
</script>

{#snippet titled(tables: readonly LongTable[])}
  {#each tables as table (table.title)}
    {#if table.title !== "Active points"}<h3>{table.title}</h3>{/if}
    <DataTable {table} />
  {/each}
{/snippet}

<div {@attach sighted.watch}>
  <Tabs label="Details" {tabs} bind:selected>
    {#snippet children(tab)}
      <div class="stack">
        {#if tab === "active"}
          {@render titled(activeTables)}
          {#if activeTables.length === 0}<p class="muted">No constraint or bound holds the answer back.</p>{/if}
        {:else if tab === "diagnosis"}
          <Facts facts={findings} />
          {@render titled(smoothingTables)}
        {:else if tab === "optima"}
          <DataTable table={optimaTable(result)} />
        {:else if tab === "iterations"}
          {#if result.iterations.length > 0}
            <DataTable table={iterationTable(result)} />
          {:else}
            <p class="muted">The run ended before its first iteration did.</p>
          {/if}
        {:else}
          {@const settings = settingsTable(result)}
          <Facts facts={origin} />
          {#if settings.rows.length > 0}<DataTable table={settings} />{/if}
          {#if withText}<SourceText text={of.request.text} />{/if}
        {/if}
      </div>
    {/snippet}
  </Tabs>
</div>
