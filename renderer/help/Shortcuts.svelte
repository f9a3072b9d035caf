<script lang="ts">
  import { call } from "../api/client.ts";
  import { COMMANDS, describeKey } from "../frame/commands.ts";
  import Dialog from "../ui/Dialog.svelte";

  let { onclose }: { onclose: () => void } = $props();

  const GROUPS = {
    Anywhere: Object.values(COMMANDS),
    "In the editor": [
      { label: "Show completions", key: "Ctrl+Space" },
      { label: "Take a completion", key: "Tab" },
      { label: "Go to the next error", key: "F8" },
      { label: "Comment lines in or out", key: "CmdOrCtrl+/" },
      { label: "Find and replace", key: "CmdOrCtrl+F" },
      { label: "Type ρ, or another Greek letter", key: "\\rho Tab" },
    ],
    "In the library": [
      { label: "Delete the problem", key: "Delete" },
      { label: "Undo a deletion", key: "CmdOrCtrl+Z" },
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" width={700} {onclose}>
  <div class="columns">
    {#each Object.entries(GROUPS) as [title, shortcuts] (title)}
      <h3>{title}</h3>
      <dl>
        {#each shortcuts as { label, key } (label)}
          <div class="row">
            <dt class="spacer">{label}</dt>
            <dd><kbd>{describeKey(key)}</kbd></dd>
          </div>
        {/each}
      </dl>
    {/each}
  </div>
  <p class="muted small">
    A web browser keeps {describeKey(COMMANDS.new.key)} for itself; it works in the desktop app.
  </p>
  {#snippet footer()}
    <span class="muted small spacer about">
      {#await call("app.info", {}).catch(() => null) then info}{#if info}Forall {info.version} keeps your work in
          <code>{info.dataFolder}</code>{/if}{/await}
    </span>
  {/snippet}
</Dialog>

<style>
  .columns {
    columns: 2;
    column-gap: 40px;
  }

  h3 {
    padding-bottom: 4px;
    break-after: avoid;
  }

  dl {
    margin-bottom: 14px;
  }

  .row {
    padding: 3px 0;
    break-inside: avoid;
  }

  p {
    margin-top: 10px;
  }

  .about {
    min-height: 1lh;
    overflow-wrap: anywhere;
  }
</style>
