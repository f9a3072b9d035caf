<!-- @component The keys of a chart. That of a series switches it off and on. -->
<script lang="ts">
  import type { SvelteSet } from "svelte/reactivity";
  import type { Key } from "./scene.ts";

  const { series, others, hidden }: { series: Key[]; others: Key[]; hidden: SvelteSet<string> } = $props();

  const OUTLINES = {
    area: "M2 0h16v10H2z",
    circle: "M10 1a4 4 0 1 0 .01 0z",
    rect: "M6.5 1.5h7v7h-7z",
    triangle: "M10 1l4.5 8h-9z",
    rectRot: "M10 0l5 5-5 5-5-5z",
  };

  function toggle(label: string): void {
    if (!hidden.delete(label)) hidden.add(label);
  }
</script>

{#snippet entry({ label, colour, symbol, dashes }: Key)}
  <svg width="20" height="10" aria-hidden="true">
    {#if symbol === "line"}
      <path d="M0 5h20" stroke={colour} stroke-width="2" stroke-dasharray={dashes?.join(" ")} />
    {:else}
      <path d={OUTLINES[symbol]} fill={colour} />
    {/if}
  </svg>
  <span class="truncate">{label}</span>
{/snippet}

<ul aria-label="Legend">
  {#each series as key (key.label)}
    <li>
      <button type="button" class="key" aria-pressed={!hidden.has(key.label)} onclick={() => toggle(key.label)}>
        {@render entry(key)}
      </button>
    </li>
  {/each}
  {#each others as key (key.label)}
    <li class="key">{@render entry(key)}</li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0 4px;
    max-height: 76px;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }

  .key {
    display: flex;
    align-items: center;
    gap: 6px;
    max-width: 44ch;
    min-height: 24px;
    padding: 0 6px;
    border: 0;
    background: none;
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 400;
  }

  svg {
    flex: none;
  }

  [aria-pressed="false"] {
    text-decoration: line-through;
  }

  [aria-pressed="false"] svg {
    opacity: 0.25;
  }
</style>
