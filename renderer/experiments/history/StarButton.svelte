<script lang="ts">
  import { Star } from "lucide";
  import type { RunSummary } from "../../../main/api/contract.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import { annotate } from "./actions.ts";

  let { run, tabindex }: { run: RunSummary; tabindex?: number } = $props();
</script>

<span>
  <IconButton
    icon={Star}
    label="Star"
    aria-pressed={run.starred}
    {tabindex}
    onclick={() => annotate([run.id], { starred: !run.starred })}
  />
</span>

<style>
  span {
    display: flex;
  }

  span :global(button.icon[aria-pressed="true"]) {
    background: none;
  }

  span :global([aria-pressed="true"] svg) {
    fill: var(--series-5);
    stroke: var(--series-5);
  }

  :global(td) > span :global([aria-pressed="false"]) {
    opacity: 0.55;
  }
</style>
