<!-- @component Tells of edits that could not be saved, in whichever view, and sees to the rest when the page is left. -->
<script lang="ts">
  import { onMount } from "svelte";
  import { on } from "svelte/events";
  import { activity } from "../api/activity.svelte.ts";
  import { LEAVING_EVENT } from "../frame/commands.ts";
  import { copyText } from "../ui/files.ts";
  import Notice from "../ui/Notice.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { type Edit, flushEdits, unsaved } from "./edit.svelte.ts";
  import { LONGEST_KEPT_ALIVE } from "./fields.ts";

  const failed = $derived([...unsaved].filter(({ failure }) => failure !== null));

  const isAtRisk = ({ failure, text }: Edit): boolean =>
    failure !== null || !activity.connected || text.length > LONGEST_KEPT_ALIVE;

  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (![...unsaved].some(isAtRisk)) return;
    event.preventDefault();
    void flushEdits();
  }

  onMount(() =>
    on(window, LEAVING_EVENT, (event) => {
      if (event instanceof CustomEvent) event.detail.push(flushEdits());
    }),
  );
</script>

<svelte:window {onbeforeunload} onpagehide={() => unsaved.forEach((edit) => edit.writeAtOnce())} />

{#each failed as edit (edit)}
  {@const { field, failure } = edit}
  <Notice>
    Your changes to {field.describe()} are not saved. {failure?.message}
    {#if failure?.conflict && field.keep}Whichever you choose, the other is kept as a revision.{/if}
    {#snippet actions()}
      <button type="button" onclick={() => copyText(edit.text, "the text")}>Copy the text</button>
      {#if failure?.conflict}
        <button type="button" onclick={() => attempt(() => edit.resolve("stored"))}>Use the other</button>
        <button type="button" onclick={() => attempt(() => edit.resolve("mine"))}>Keep mine</button>
      {:else if field.saveAsFile}
        <button type="button" onclick={field.saveAsFile}>Save as a file</button>
      {:else}
        <button type="button" onclick={() => edit.discard()}>Discard</button>
      {/if}
    {/snippet}
  </Notice>
{/each}
