<script lang="ts">
  import { Plus, X } from "lucide";
  import { tick } from "svelte";
  import type { Axis, Plot, PlotFault } from "../../../solver/views/inspect/types.ts";
  import { formatNumber } from "../../../solver/numeric/format.ts";
  import Icon from "../../ui/Icon.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import { MOST_EXPRESSIONS } from "./plots.ts";

  interface Props {
    plot: Plot;
    /** The problem's own indices. */
    known: readonly Axis[];
    faults: readonly PlotFault[];
    onchange: (plot: Plot) => void;
  }

  const { plot, known, faults, onchange }: Props = $props();
  const id = $props.id();

  function faultsAt(position: number, fields: PlotFault["field"][]): PlotFault[] {
    return faults.filter((fault) => fault.position === position && fields.includes(fault.field));
  }

  function typed(field: PlotFault["field"], position: number): string {
    if (field === "expression") return plot.expressions[position] ?? "";
    return field === "against" ? plot.against : (plot.indices[position]?.[field] ?? "");
  }

  function edit(field: PlotFault["field"], position: number, text: string): void {
    const { expressions, indices } = plot;
    if (field === "expression") onchange({ ...plot, expressions: expressions.with(position, text) });
    else if (field === "against") onchange({ ...plot, against: text });
    else onchange({ ...plot, indices: indices.with(position, { ...indices[position], [field]: text }) });
  }

  /** Adds or removes a row, and keeps the keyboard's place. */
  async function reshape(change: Partial<Plot>, field: PlotFault["field"], position: number): Promise<void> {
    onchange({ ...plot, ...change });
    await tick();
    document.getElementById(`${id}-${field}-${position}`)?.focus();
  }

  function addIndex(): void {
    const name = known.find((axis) => axis.name !== plot.indices[0].name)?.name ?? "";
    void reshape({ indices: [...plot.indices, { name, from: "", to: "" }] }, "name", 1);
  }
</script>

{#snippet input(field: PlotFault["field"], position: number, label: string, placeholder = "")}
  {@const isFaulty = faultsAt(position, [field]).length > 0}
  <input
    id="{id}-{field}-{position}"
    class="mono {field}"
    aria-label={label}
    aria-invalid={isFaulty}
    aria-describedby={isFaulty ? `${id}-${field}-${position}-0` : undefined}
    list={field === "name" ? `${id}-names` : undefined}
    autocomplete="off"
    spellcheck="false"
    {placeholder}
    value={typed(field, position)}
    oninput={({ currentTarget }) => edit(field, position, currentTarget.value)}
  />
{/snippet}

{#snippet messages(position: number, fields: PlotFault["field"][])}
  {#each faultsAt(position, fields) as { field, from, to, message }, k (k)}
    {@const text = typed(field, position)}
    <p id="{id}-{field}-{position}-{k}" class="field-error" role="status">
      {#if to > from && to - from < text.length}
        <code>{text.slice(0, from)}<mark>{text.slice(from, to)}</mark>{text.slice(to)}</code>
      {/if}
      {message}
    </p>
  {/each}
{/snippet}

<div class="form" role="group" aria-label="What to plot">
  {#each plot.expressions.keys() as row (row)}
    <span class="muted">{row === 0 ? "Plot" : "and"}</span>
    <div class="row">
      {@render input("expression", row, `Expression ${row + 1}`, "any expression in the variables and the index")}
      {#if row > 0}
        <IconButton
          icon={X}
          label="Remove expression {row + 1}"
          onclick={() => reshape({ expressions: plot.expressions.toSpliced(row, 1) }, "expression", row - 1)}
        />
      {:else}
        <IconButton
          icon={Plus}
          label="Add an expression"
          disabled={plot.expressions.length >= MOST_EXPRESSIONS}
          onclick={() => reshape({ expressions: [...plot.expressions, ""] }, "expression", plot.expressions.length)}
        />
      {/if}
    </div>
    {@render messages(row, ["expression"])}
  {/each}
  {#if plot.indices.length === 1}
    <span class="muted">against</span>
    <div class="row">{@render input("against", 0, "Against", "the index, or an expression to draw a shape")}</div>
    {@render messages(0, ["against"])}
  {/if}
  {#each plot.indices as { name }, row (row)}
    {@const [from, to] = known.find((axis) => axis.name === name.trim())?.range ?? [0, 1]}
    {@const which = row === 0 ? "Index" : "Second index"}
    <span class="muted">{row === 0 ? "for" : "and"}</span>
    <div class="row">
      {@render input("name", row, which)}
      <span class="muted">from</span>
      {@render input("from", row, `${which} from`, formatNumber(from, 6))}
      <span class="muted">to</span>
      {@render input("to", row, `${which} to`, formatNumber(to, 6))}
      {#if row > 0}
        <IconButton
          icon={X}
          label="Remove the second index"
          onclick={() => reshape({ indices: [plot.indices[0]] }, "name", 0)}
        />
      {:else if plot.indices.length === 1}
        <button type="button" class="quiet small" title="Add a second index, for a heat map" onclick={addIndex}>
          <Icon icon={Plus} /> Index
        </button>
      {/if}
    </div>
    {@render messages(row, ["name", "from", "to"])}
  {/each}
  <datalist id="{id}-names">
    {#each known as { name } (name)}<option value={name}></option>{/each}
  </datalist>
</div>

<style>
  .form {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: 6px 10px;
  }

  .form > span {
    text-align: right;
  }

  input {
    flex: 1;
    width: 0;
  }

  .name,
  .from,
  .to {
    max-width: 110px;
  }

  p {
    grid-column: 2;
    overflow-wrap: anywhere;
  }

  code {
    margin-right: 6px;
    color: var(--text-muted);
    white-space: pre-wrap;
  }

  mark {
    background: var(--bad-soft);
    color: var(--bad);
    text-decoration: underline wavy;
  }
</style>
