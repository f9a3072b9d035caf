<!-- @component The heading of a pane that folds away, with room for remarks and tools at its right. -->
<script lang="ts">
  import { ChevronDown, ChevronRight } from "lucide";
  import type { Snippet } from "svelte";
  import Icon from "./Icon.svelte";

  let { title, open, ontoggle, children }: { title: string; open: boolean; ontoggle: () => void; children: Snippet } =
    $props();
</script>

<div class="row">
  <h2 class="spacer">
    <button type="button" class="quiet" aria-expanded={open} onclick={ontoggle}>
      <Icon icon={open ? ChevronDown : ChevronRight} size={13} />{title}
    </button>
  </h2>
  {@render children()}
</div>

<style>
  div {
    flex: none;
    gap: 2px;
    padding: 2px 12px 2px 4px;
  }

  h2 {
    display: flex;
    font-size: var(--text-small);
  }

  button {
    gap: 4px;
    padding: 0 6px;
    font-weight: 600;
  }
</style>
