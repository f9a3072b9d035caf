<script lang="ts">
  import { X } from "lucide";
  import { formatLevel } from "../../../solver/views/experiments/series.ts";
  import {
    isOptionName,
    OPTION_NAMES,
    OPTIONS,
    type MethodName,
    type OptionDeclaration,
  } from "../../../solver/model/options.ts";
  import type { Tensor } from "../../../solver/model/problem.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import type { Check } from "./check.ts";
  import { targetOf, type VaryRow } from "./form.ts";

  interface Props {
    row: VaryRow;
    /** Counted from 1. */
    number: number;
    /** The chosen problems' parameters, with their values in the text. */
    parameters: ReadonlyMap<string, Tensor>;
    methods: readonly MethodName[];
    /** What the other lines vary. */
    taken: readonly string[];
    verdict?: Check["axes"][number];
    onremove: () => void;
  }

  let { row = $bindable(), number, parameters, methods, taken, verdict, onremove }: Props = $props();
  const id = $props.id();
  const [kind, name = ""] = $derived(row.target.split(" "));
  const option: OptionDeclaration | undefined = $derived(
    kind === "option" && isOptionName(name) ? OPTIONS[name] : undefined,
  );
  const usual = $derived(option?.default ?? parameters.get(name));
  const parameterNames = $derived(new Set([...parameters.keys(), ...(kind === "parameter" ? [name] : [])]));
  const readers = $derived(
    option?.methods?.some((method) => methods.includes(method)) === false ? option.methods : undefined,
  );
  const placeholder = $derived(
    option?.kind === "boolean" ? "false, true" : Array.isArray(usual) ? "[1, 2], [3, 4]" : "1, 2, 5   or   1:0.5:3",
  );
</script>

{#snippet entry(target: string, words: string)}
  <option value={target} disabled={target !== row.target && taken.includes(target)}>{words}</option>
{/snippet}

<div class="line">
  <select aria-label="Setting {number}" bind:value={row.target}>
    <option value="">Choose…</option>
    {#if parameterNames.size > 0}
      <optgroup label="Parameters">
        {#each parameterNames as name (name)}{@render entry(targetOf("parameter", name), name)}{/each}
      </optgroup>
    {/if}
    <optgroup label="Options">
      {#each OPTION_NAMES as name (name)}{@render entry(targetOf("option", name), name)}{/each}
    </optgroup>
  </select>
  <input
    class="mono"
    aria-label="Values {number}"
    aria-invalid={verdict?.good === false}
    aria-describedby={id}
    spellcheck="false"
    autocomplete="off"
    {placeholder}
    bind:value={row.values}
  />
  <IconButton icon={X} label="Remove setting {number}" onclick={onremove} />
  <div {id} class="remarks small muted" aria-live="polite">
    {#if verdict}
      <p class:field-error={!verdict.good}>{verdict.text}</p>
    {:else if usual !== undefined}
      <p class="truncate">{option ? `${option.help} By default` : "In the text it is"} {formatLevel(usual)}.</p>
    {/if}
    {#if readers}<p class="warning">This option is for {readers.join(" and ")}, which you have not chosen.</p>{/if}
  </div>
</div>

<style>
  .line {
    display: grid;
    grid-template-columns: 150px minmax(0, 1fr) auto;
    gap: 2px 6px;
  }

  .remarks {
    grid-column: 1 / -1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .warning {
    color: var(--warn);
  }
</style>
