<!-- @component A row of tabs, and the panel of the selected one. -->
<script lang="ts" generics="Id extends string">
  import type { Snippet } from "svelte";
  import { moveFocus } from "./roving.ts";

  interface Props {
    label: string;
    tabs: readonly { id: Id; label: string; count?: number }[];
    selected: Id;
    children: Snippet<[Id]>;
  }

  let { label, tabs, selected = $bindable(), children }: Props = $props();
  const id = $props.id();
  const shown = $derived(tabs.some((tab) => tab.id === selected) ? selected : tabs[0].id);

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    moveFocus(event, event.currentTarget.querySelectorAll("button"), "across")?.click();
  }
</script>

<div role="tablist" aria-label={label} tabindex="-1" {onkeydown}>
  {#each tabs as tab (tab.id)}
    <button
      type="button"
      role="tab"
      id="{id}-{tab.id}"
      aria-selected={tab.id === shown}
      aria-controls={id}
      tabindex={tab.id === shown ? 0 : -1}
      onclick={() => (selected = tab.id)}
    >
      {tab.label}
      {#if tab.count !== undefined}<span class="count">{tab.count}</span>{/if}
    </button>
  {/each}
</div>
<div role="tabpanel" {id} aria-labelledby="{id}-{shown}">{@render children(shown)}</div>

<style>
  [role="tablist"] {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    column-gap: 16px;
    border-bottom: 1px solid var(--border);
  }

  button,
  button:hover:enabled {
    gap: 5px;
    height: 34px;
    margin-bottom: -1px;
    padding: 0;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--text-muted);
  }

  button:hover:enabled,
  button[aria-selected="true"] {
    color: var(--text);
  }

  button[aria-selected="true"]:enabled {
    border-color: var(--accent);
  }

  .count {
    color: var(--text-muted);
    font-size: 11px;
  }

  [role="tabpanel"] {
    min-width: 0;
    padding-top: 12px;
  }
</style>
