<!-- @component Tick any of a list. A long list gains a search field, and shows its first matches. -->
<script lang="ts" generics="Value extends string">
  import { toggled } from "./labels.ts";

  interface Props {
    label: string;
    items: readonly { value: Value; label?: string; group?: string }[];
    chosen: readonly Value[];
    empty?: string;
  }

  let { label, items, chosen = $bindable(), empty = "Nothing to choose from." }: Props = $props();
  const SEARCHABLE_FROM = 20;
  const MOST_SHOWN = 300;
  let search = $state("");
  const wanted = $derived(search.trim().toLowerCase());
  const matches = $derived(
    items.filter((item) => `${item.label ?? item.value} ${item.group ?? ""}`.toLowerCase().includes(wanted)),
  );
  const groups = $derived(Map.groupBy(matches.slice(0, MOST_SHOWN), (item) => item.group ?? ""));

  function toggleAll(values: readonly Value[]): void {
    const others = chosen.filter((value) => !values.includes(value));
    chosen = values.every((value) => chosen.includes(value)) ? others : [...others, ...values];
  }
</script>

<div class="checklist" role="group" aria-label={label}>
  {#if items.length >= SEARCHABLE_FROM}
    <input type="search" placeholder="Search" aria-label="Search {label.toLowerCase()}" bind:value={search} />
  {/if}
  <div class="items">
    {#each groups as [group, members] (group)}
      {#if group}
        {@const ticked = members.filter((item) => chosen.includes(item.value)).length}
        <label class="row heading small muted">
          <input
            type="checkbox"
            aria-label="All of {group}"
            checked={ticked === members.length}
            indeterminate={ticked > 0 && ticked < members.length}
            onchange={() => toggleAll(members.map((item) => item.value))}
          />{group}
        </label>
      {/if}
      {#each members as { value, label = value } (value)}
        <label class="row" class:member={group}>
          <input type="checkbox" checked={chosen.includes(value)} onchange={() => (chosen = toggled(chosen, value))} />
          <span class="truncate" title={label}>{label}</span>
        </label>
      {/each}
    {:else}
      <p class="muted">{wanted ? "Nothing matches." : empty}</p>
    {/each}
    {#if matches.length > MOST_SHOWN}<p class="muted small">Search to find {matches.length - MOST_SHOWN} more.</p>{/if}
  </div>
</div>

<style>
  .checklist {
    display: flex;
    flex-direction: column;
    gap: 4px;
    min-width: 170px;
    min-height: 0;
  }

  .items {
    overflow: auto;
  }

  label,
  p {
    padding: 3px 8px;
    border-radius: var(--radius);
  }

  label:hover {
    background: var(--hover);
    cursor: pointer;
  }

  label input {
    flex: none;
    margin: 0;
  }

  .heading {
    margin-top: 4px;
    font-weight: 600;
  }

  .member {
    padding-left: 28px;
  }
</style>
