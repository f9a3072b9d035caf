<!-- @component A modal dialog, open for as long as it is mounted. -->
<script lang="ts">
  import { X } from "lucide";
  import type { Snippet } from "svelte";
  import IconButton from "./IconButton.svelte";

  interface Props {
    title: string;
    onclose: () => void;
    width?: number;
    children: Snippet;
    footer?: Snippet;
  }

  let { title, onclose, width = 480, children, footer }: Props = $props();
  const id = $props.id();

  function showModal(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    dialog.querySelector<HTMLElement>(".body :is(input, select, textarea)")?.focus();
    return () => {
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }
</script>

<dialog {@attach showModal} aria-labelledby={id} style:width="{width}px" oncancel={onclose}>
  <div class="row title">
    <h2 {id} class="truncate spacer">{title}</h2>
    <IconButton icon={X} label="Close" onclick={onclose} />
  </div>
  <div class="body">{@render children()}</div>
  {#if footer}<div class="row footer">{@render footer()}</div>{/if}
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    max-height: calc(100vh - 48px);
    padding: 0;
    border: 1px solid var(--border);
    border-radius: 12px;
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
  }

  dialog[open] {
    display: flex;
    flex-direction: column;
  }

  dialog::backdrop {
    background: #0a0c1073;
  }

  .title {
    padding: 12px 12px 8px 20px;
  }

  .body {
    padding: 4px 20px 20px;
    overflow: auto;
  }

  .footer {
    justify-content: flex-end;
    padding: 12px 20px;
    border-top: 1px solid var(--border);
  }
</style>
