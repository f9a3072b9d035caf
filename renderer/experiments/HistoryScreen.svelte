<script lang="ts">
  import { navigation } from "../frame/navigation.svelte.ts";
  import RunList from "./history/RunList.svelte";
  import RunPage from "./history/RunPage.svelte";

  const id = $derived(navigation.route.id);
</script>

{#if id === undefined}
  <RunList />
{:else}
  {#key id}<RunPage {id} />{/key}
{/if}
