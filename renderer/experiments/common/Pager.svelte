<!-- @component Which rows of a long table are on show, and the way to the others. Pages count from 0. -->
<script lang="ts">
  import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from "lucide";
  import IconButton from "../../ui/IconButton.svelte";

  let { page = $bindable(), size, total }: { page: number; size: number; total: number } = $props();
  const last = $derived(Math.max(0, Math.ceil(total / size) - 1));
  const count = (value: number): string => value.toLocaleString("en");

  function turnTo(wanted: number): void {
    page = Math.min(Math.max(Math.round(wanted) || 0, 0), last);
  }

  function onchange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    turnTo(Number(currentTarget.value) - 1);
    currentTarget.value = String(page + 1);
  }

  $effect(() => {
    if (page > last) page = last;
  });
</script>

{#if last > 0}
  <nav class="row small muted" aria-label="Pages">
    <span class="number">{count(page * size + 1)}–{count(Math.min(total, (page + 1) * size))} of {count(total)}</span>
    <IconButton icon={ChevronsLeft} label="First page" aria-disabled={page === 0} onclick={() => turnTo(0)} />
    <IconButton icon={ChevronLeft} label="Previous page" aria-disabled={page === 0} onclick={() => turnTo(page - 1)} />
    <input aria-label="Page" inputmode="numeric" value={page + 1} {onchange} />
    <IconButton icon={ChevronRight} label="Next page" aria-disabled={page === last} onclick={() => turnTo(page + 1)} />
    <IconButton icon={ChevronsRight} label="Last page" aria-disabled={page === last} onclick={() => turnTo(last)} />
  </nav>
{/if}

<style>
  nav {
    gap: 0;
  }

  span {
    margin-right: 8px;
  }

  input {
    width: 48px;
    min-height: 24px;
    padding: 0 4px;
    text-align: center;
  }

  nav :global([aria-disabled="true"]) {
    opacity: 0.4;
    cursor: default;
  }
</style>
