<script lang="ts">
  import { X } from "lucide";
  import Icon from "../../ui/Icon.svelte";

  let { tag, onremove }: { tag: string; onremove?: () => void } = $props();
</script>

<span class="tag small">
  <span class="truncate">{tag}</span>
  {#if onremove}
    <button type="button" class="icon" aria-label="Remove the tag {tag}" onclick={onremove}>
      <Icon icon={X} size={12} />
    </button>
  {/if}
</span>

<style>
  .tag {
    display: inline-flex;
    align-items: center;
    max-width: 100%;
    margin-right: 4px;
    padding: 0 6px;
    border: 1px solid var(--border-strong);
    border-radius: 4px;
    vertical-align: middle;
  }

  button.icon {
    width: 22px;
    min-height: 24px;
    margin-right: -6px;
  }
</style>
