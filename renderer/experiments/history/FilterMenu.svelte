<!-- @component A button that says what it filters by, and opens the means to change that. -->
<script lang="ts">
  import { ChevronDown } from "lucide";
  import type { Snippet } from "svelte";
  import Icon from "../../ui/Icon.svelte";
  import Popover from "../../ui/Popover.svelte";

  interface Props {
    label: string;
    /** What is chosen, in words. */
    chosen: readonly string[];
    children: Snippet;
  }

  let { label, chosen, children }: Props = $props();
</script>

<div class:active={chosen.length > 0}>
  <Popover class="quiet" aria-label="Filter by {label.toLowerCase()}" title={chosen.join(", ") || undefined}>
    {#snippet trigger()}
      <span class="truncate">{chosen.length === 1 ? chosen[0] : label}</span>
      {#if chosen.length > 1}<span>({chosen.length})</span>{/if}
      <Icon icon={ChevronDown} size={12} />
    {/snippet}
    <div class="panel">{@render children()}</div>
  </Popover>
</div>

<style>
  div > :global(button.quiet) {
    max-width: 190px;
    padding-inline: 8px;
  }

  .active > :global(button.quiet) {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .panel {
    display: flex;
    max-width: 340px;
    max-height: 420px;
  }
</style>
