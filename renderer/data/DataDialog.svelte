<!-- @component How a data file is read. -->
<script lang="ts">
  import type { Attachment } from "../../main/api/contract.ts";
  import { call } from "../api/client.ts";
  import DataTable from "../result/DataTable.svelte";
  import Dialog from "../ui/Dialog.svelte";
  import Notice from "../ui/Notice.svelte";
  import { attempt, messageOf } from "../ui/toasts.svelte.ts";
  import type { OpenProblem } from "../workbench/open-problem.svelte.ts";
  import { describeLayout, tableOfPreview } from "./preview-words.ts";
  import { withDataStatement } from "./references.ts";

  interface Props {
    problem: OpenProblem;
    attachment: Attachment;
    /** Whether the text has a statement for it. */
    isRead: boolean;
    onclose: () => void;
  }

  let { problem, attachment, isRead, onclose }: Props = $props();

  const reading = $derived(call("data.preview", { hash: attachment.hash }));
  const name = $derived(problem.data?.find(({ file }) => file === attachment.file)?.name ?? "D");

  async function remove(): Promise<void> {
    const removed = attachment;
    onclose();
    await attempt(() => problem.attachments.remove(removed));
  }

  function addStatement(): void {
    problem.text = withDataStatement(problem.text, attachment.file);
    onclose();
  }
</script>

<Dialog title={attachment.file} width={680} {onclose}>
  <div>
    {#await reading}
      <p class="muted">Reading…</p>
    {:then preview}
      {#if "fault" in preview}
        <Notice>{preview.fault}</Notice>
      {:else}
        {@const faults = new Set(preview.columns.flatMap(({ fault }) => fault ?? []))}
        <p>{describeLayout(preview)}</p>
        <DataTable table={tableOfPreview(preview, name)} />
        {#if faults.size > 0}
          <Notice tone="warn">
            Columns that hold more than numbers cannot be used. The others can.
            {#each faults as fault (fault)}<p class="muted">{fault}</p>{/each}
          </Notice>
        {/if}
      {/if}
    {:catch error}
      <Notice>{messageOf(error)}</Notice>
    {/await}
  </div>
  {#snippet footer()}
    <button type="button" onclick={remove}>Remove</button>
    <button type="button" onclick={() => problem.attachments.choose(attachment.file)}>Replace…</button>
    <span class="spacer"></span>
    {#if !isRead}<button type="button" class="primary" onclick={addStatement}>Read it in the text</button>{/if}
    <button type="button" class:primary={isRead} onclick={onclose}>Done</button>
  {/snippet}
</Dialog>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
  }
</style>
