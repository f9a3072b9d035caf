<!-- @component A frame around a table that may be too large for it, which the keyboard can scroll too. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  let { label, maxHeight, children }: { label: string; maxHeight?: string; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="region" aria-label={label} tabindex="0" style:max-height={maxHeight}>{@render children()}</div>

<style>
  div {
    position: relative;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface);
  }

  div :global(tbody:last-child tr:last-child > *) {
    border-bottom: 0;
  }
</style>
