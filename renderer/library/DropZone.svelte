<!-- @component Opens files that are dropped anywhere on the window. -->
<script lang="ts">
  import { FileDown } from "lucide";
  import { isDialogOpen } from "../frame/keyboard.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import { openFiles } from "./actions.ts";

  let hovering = $state(false);

  /** Dragged text is the editor's business. */
  function takes(event: DragEvent): boolean {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    return true;
  }

  function ondropcapture(event: DragEvent): void {
    hovering = false;
    if (takes(event) && !isDialogOpen()) void openFiles([...(event.dataTransfer?.files ?? [])]);
  }
</script>

<svelte:window ondragovercapture={(event) => (hovering = takes(event) && !isDialogOpen())} {ondropcapture} />

{#if hovering}
  <div role="presentation" ondragleave={() => (hovering = false)}>
    <EmptyState icon={FileDown} title="Drop to open">
      Each .sip file becomes a problem in your library, and a .csv file is attached to the problem that is open.
    </EmptyState>
  </div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 600;
    inset: 0;
    outline: 2px dashed var(--accent);
    outline-offset: -14px;
    background: color-mix(in srgb, var(--surface) 92%, transparent);
  }

  div > :global(*) {
    pointer-events: none;
  }
</style>
