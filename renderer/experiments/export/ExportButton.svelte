<script lang="ts">
  import { Download } from "lucide";
  import Icon from "../../ui/Icon.svelte";
  import ExportDialog from "./ExportDialog.svelte";
  import { countRuns, type ExportedRuns } from "./request.ts";

  let { runs, label = "Export" }: { runs: ExportedRuns; label?: string } = $props();
  let open = $state(false);
</script>

<button type="button" disabled={countRuns(runs) === 0} onclick={() => (open = true)}>
  <Icon icon={Download} />{label}
</button>
{#if open}<ExportDialog {runs} onclose={() => (open = false)} />{/if}
