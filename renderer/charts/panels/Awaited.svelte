<!-- @component Stands in for a picture that has not come, or could not be made. -->
<script lang="ts">
  import Notice from "../../ui/Notice.svelte";

  const { fault, height = 268 }: { fault: string | null; height?: number } = $props();
</script>

{#if fault}
  <Notice>This picture could not be drawn. {fault}</Notice>
{:else}
  <p class="muted" style:height="{height}px">Drawing…</p>
{/if}

<style>
  /* Most pictures come at once, and the word would only flash. */
  p {
    display: grid;
    place-content: center;
    animation: wait 0.4s step-end;
  }

  @keyframes wait {
    from {
      visibility: hidden;
    }
  }
</style>
