<script lang="ts">
  import type { Fact } from "../../solver/views/report/diagnosis.ts";

  let { facts }: { facts: readonly Fact[] } = $props();
</script>

<dl>
  {#each facts as { label, text }, position (position)}
    <dt class="muted">{label}</dt>
    <dd>{text}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 6px 16px;
    overflow-wrap: anywhere;
  }
</style>
