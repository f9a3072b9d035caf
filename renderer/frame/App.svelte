<script lang="ts">
  import type { Component } from "svelte";
  import { theme } from "../theme/theme.ts";
  import Toaster from "../ui/Toaster.svelte";
  import { navigation } from "./navigation.svelte.ts";
  import TopBar from "./TopBar.svelte";

  const screens = import.meta.glob<{ default: Component }>("../experiments/*Screen.svelte");
  const view = $derived(navigation.route.view);
  const load = $derived(screens[`../experiments/${view[0].toUpperCase()}${view.slice(1)}Screen.svelte`]);

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme.choice;
  });
</script>

<div class="app">
  <TopBar />
  <main>
    {#await load?.() then screen}{#if screen}<screen.default />{/if}{/await}
  </main>
</div>
<Toaster />

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  main {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: auto;
  }
</style>
