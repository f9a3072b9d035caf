<script lang="ts">
  import { Download, Flag, Hourglass, Repeat } from "lucide";
  import type { ExportRequest, Run } from "../../main/api/contract.ts";
  import { call } from "../api/client.ts";
  import { copyText, downloadExport } from "../ui/files.ts";
  import Icon from "../ui/Icon.svelte";
  import Menu from "../ui/Menu.svelte";
  import type { MenuItem } from "../ui/menu.ts";
  import { attempt } from "../ui/toasts.svelte.ts";

  let { run, onrepeat, onstart }: { run: Run; onrepeat: (id: string) => unknown; onstart: () => unknown } = $props();

  let dialog = $state.raw<typeof import("../experiments/export/ExportDialog.svelte")>();
  let forCode = $state(false);
  let exporting = $state(false);

  const save = (request: ExportRequest) => async () => {
    exporting = true;
    await attempt(() => downloadExport({ ...request, runIds: [run.id] }));
    exporting = false;
  };

  const items: MenuItem[] = [
    { label: "PDF report", run: save({ format: "pdf" }) },
    { label: "CSV of the variables", run: save({ format: "csv", table: "variables" }) },
    { label: "CSV of the iterations", run: save({ format: "csv", table: "iterations" }) },
    { label: "Code…", run: () => openDialog(true) },
    { label: "More formats…", run: () => openDialog(false) },
    { label: "Copy the run as JSON", separated: true, run: () => copyText(JSON.stringify(run, null, 2), "the run") },
  ];

  async function openDialog(isCode: boolean): Promise<void> {
    forCode = isCode;
    dialog = await import("../experiments/export/ExportDialog.svelte");
  }

  async function repeat(): Promise<void> {
    await onrepeat((await call("runs.repeat", { id: run.id })).id);
  }
</script>

<button
  type="button"
  class="quiet"
  title="Solve this run’s text again, with exactly its settings"
  onclick={() => attempt(repeat)}
>
  <Icon icon={Repeat} size={14} /><span>Repeat</span>
</button>
<button
  type="button"
  class="quiet"
  title="Start the next run from this answer"
  disabled={!run.result}
  onclick={onstart}
>
  <Icon icon={Flag} size={14} /><span>Use as start</span>
</button>
<Menu label="Export" icon={exporting ? Hourglass : Download} quiet {items} />
{#if dialog}<dialog.default runs={[run.id]} {forCode} onclose={() => (dialog = undefined)} />{/if}

<style>
  button {
    padding: 0 7px;
  }

  /* The icons stay, and the words remain for screen readers. */
  @container result (max-width: 500px) {
    span {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
</style>
