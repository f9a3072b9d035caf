<script lang="ts">
  import { Copy } from "lucide";
  import { formatNumber } from "../../solver/numeric/format.ts";
  import { MOST_LISTED } from "../../solver/views/charts/variables.ts";
  import { besideTable, multiplesOf } from "../../solver/views/report/beside.ts";
  import { exactScalars, flattenVariables } from "../../solver/views/report/variables.ts";
  import type { Result } from "../../solver/result.ts";
  import { copyText } from "../ui/files.ts";
  import Menu from "../ui/Menu.svelte";
  import { COPY_FORMATS } from "./copy-formats.ts";
  import DataTable from "./DataTable.svelte";
  import { variableTable } from "./tables.ts";

  let { result }: { result: Result } = $props();

  const AT_FIRST = 12;
  let whole = $state(false);
  const scalars = $derived(flattenVariables(result.variables, result.blocks));
  const exact = $derived(exactScalars(result));
  const shown = $derived(whole ? scalars : scalars.slice(0, AT_FIRST));
  const nameWidth = $derived(Math.min(16, Math.max(...shown.map(({ label }) => label.length))));
  const isLong = $derived(scalars.length > MOST_LISTED);
  const table = $derived(besideTable(result) ?? (isLong ? variableTable(scalars) : null));
  const multiples = $derived(multiplesOf(result));
  const items = $derived([
    ...Object.entries(COPY_FORMATS).map(([format, write]) => ({
      label: `As ${format}`,
      run: () => copyText(write(result), `the variables as ${format}`),
    })),
    ...(multiples ? [{ label: "The integers, as JSON", separated: true, run: copyMultiples }] : []),
  ]);

  async function copyMultiples(): Promise<void> {
    if (multiples) await copyText(COPY_FORMATS.JSON({ variables: multiples, blocks: result.blocks }), "the integers");
  }
</script>

<section aria-label="Variables">
  <div class="row">
    <h3 class="spacer">Variables</h3>
    {#if !table && scalars.length > AT_FIRST}
      <button type="button" class="quiet" aria-expanded={whole} onclick={() => (whole = !whole)}>
        {whole ? "Show fewer" : `Show all ${scalars.length}`}
      </button>
    {/if}
    <Menu label="Copy" icon={Copy} quiet {items} />
  </div>
  {#if isLong}
    {#await import("./VariablePlots.svelte") then { default: VariablePlots }}<VariablePlots {result} />{/await}
  {/if}
  {#if table}
    <DataTable {table} />
  {:else}
    <dl class="mono" class:exact style:--name="{nameWidth}ch">
      {#each shown as { label, value }, position (position)}
        <div class="row">
          <dt class="muted truncate" title={label}>{label}</dt>
          <dd class:positive={value >= 0} title={exact?.[position] ?? String(value)}>
            {exact?.[position] ?? formatNumber(value)}
          </dd>
        </div>
      {/each}
    </dl>
  {/if}
</section>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(calc(var(--name) + 17ch), 1fr));
    column-gap: 12px;
  }

  dl > div {
    gap: 1ch;
    padding: 2px 0;
  }

  dt {
    flex: none;
    width: var(--name);
  }

  .positive {
    padding-left: 1ch;
  }

  dd {
    white-space: nowrap;
  }

  .exact {
    grid-template-columns: minmax(0, 1fr);
  }

  .exact dd {
    white-space: normal;
    overflow-wrap: anywhere;
  }
</style>
