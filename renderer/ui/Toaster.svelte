<script lang="ts">
  import { TriangleAlert, X } from "lucide";
  import { isRepeat } from "./deliberate.ts";
  import Icon from "./Icon.svelte";
  import IconButton from "./IconButton.svelte";
  import { toasts } from "./toasts.svelte.ts";
</script>

<section aria-label="Notifications" aria-live="polite">
  {#each toasts.shown as toast (toast)}
    <div class="toast row" role={toast.failed ? "alert" : undefined}>
      {#if toast.failed}<span class="sign"><Icon icon={TriangleAlert} /></span>{/if}
      <span class="words">{toast.message}</span>
      {#if toast.undo}<button type="button" onclick={(event) => isRepeat(event) || toasts.undo(toast)}>
          Undo
        </button>{/if}
      <IconButton icon={X} label="Dismiss" onclick={() => toasts.dismiss(toast)} />
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    z-index: 500;
    bottom: 20px;
    left: 50%;
    display: grid;
    justify-items: center;
    gap: 6px;
    translate: -50%;
    pointer-events: none;
  }

  .toast {
    max-width: 560px;
    padding: 6px 6px 6px 14px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-large);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    pointer-events: auto;
  }

  .sign {
    display: flex;
    color: var(--bad);
  }

  .words {
    overflow-wrap: anywhere;
  }
</style>
