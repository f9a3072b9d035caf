<script lang="ts">
  import { navigation } from "../frame/navigation.svelte.ts";
  import { draft } from "./sweeps/draft.svelte.ts";
  import { blankForm, problemKey } from "./sweeps/form.ts";
  import NewSweep from "./sweeps/NewSweep.svelte";
  import SweepList from "./sweeps/SweepList.svelte";
  import SweepPage from "./sweeps/SweepPage.svelte";

  const { id, problem } = $derived(navigation.route);

  $effect(() => {
    if (problem === undefined || navigation.route.view !== "sweeps") return;
    draft.form = blankForm([problemKey("library", problem)]);
    // The problem leaves the address, or coming back here would blank the form again.
    navigation.go({ view: "sweeps" }, { replace: true });
  });
</script>

<div class="screen">
  <SweepList />
  <div class="content">
    {#if id === undefined}
      <NewSweep />
    {:else}
      {#key id}<SweepPage {id} />{/key}
    {/if}
  </div>
</div>

<style>
  .screen {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(210px, 18vw, 280px) minmax(0, 1fr);
    height: 100%;
  }

  .content {
    position: relative;
    overflow: auto;
  }
</style>
