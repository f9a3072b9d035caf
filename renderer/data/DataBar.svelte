<!-- @component The files of a problem, and those that its text asks for in vain. -->
<script lang="ts">
  import { Paperclip, Sheet } from "lucide";
  import Icon from "../ui/Icon.svelte";
  import type { OpenProblem } from "../workbench/open-problem.svelte.ts";
  import DataDialog from "./DataDialog.svelte";
  import { attachmentFor } from "./references.ts";

  let { problem, active }: { problem: OpenProblem; active: boolean } = $props();

  const { attachments } = $derived(problem);
  const paths = $derived([...new Set(problem.analysis?.dataPaths)]);
  const missing = $derived(paths.filter((path) => !attachmentFor(path, attachments.list)));
  const previewed = $derived(attachments.list.find(({ file }) => file === attachments.previewed));
</script>

{#if attachments.list.length + missing.length > 0}
  <div class="row" role="group" aria-label="Data files">
    <span class="muted">Data</span>
    {#each attachments.list as { file } (file)}
      <button type="button" class="quiet" title="Show how it is read" onclick={() => (attachments.previewed = file)}>
        <Icon icon={Sheet} /><span class="truncate">{file}</span>
      </button>
    {/each}
    {#each missing as path (path)}
      <button type="button" onclick={() => attachments.choose(path)}>
        <Icon icon={Paperclip} /><span class="truncate">Attach {path}</span>
      </button>
    {/each}
  </div>
{/if}

{#if previewed && active}
  {@const isRead = paths.some((path) => attachmentFor(path, attachments.list) === previewed)}
  <DataDialog {problem} attachment={previewed} {isRead} onclose={() => (attachments.previewed = null)} />
{/if}

<style>
  div {
    flex: none;
    flex-wrap: wrap;
    padding: 4px 12px;
    border-top: 1px solid var(--border);
  }

  button {
    max-width: 260px;
  }
</style>
