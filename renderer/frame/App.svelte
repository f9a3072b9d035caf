<script lang="ts">
  import { onMount } from "svelte";
  import { activity } from "../api/activity.svelte.ts";
  import Reference from "../help/Reference.svelte";
  import Shortcuts from "../help/Shortcuts.svelte";
  import BinDialog from "../library/BinDialog.svelte";
  import DropZone from "../library/DropZone.svelte";
  import Unsaved from "../saving/Unsaved.svelte";
  import { theme } from "../theme/theme.ts";
  import Notice from "../ui/Notice.svelte";
  import Toaster from "../ui/Toaster.svelte";
  import { messageOf, toasts } from "../ui/toasts.svelte.ts";
  import Workbench from "../workbench/Workbench.svelte";
  import { handleCommands } from "./commands.ts";
  import { listenToKeysAndMenu } from "./keyboard.ts";
  import { navigation } from "./navigation.svelte.ts";
  import TopBar from "./TopBar.svelte";

  /** The workbench is always there. The other views are loaded when first shown. */
  const SCREENS = {
    gallery: () => import("../gallery/Gallery.svelte"),
    history: () => import("../experiments/HistoryScreen.svelte"),
    sweeps: () => import("../experiments/SweepsScreen.svelte"),
    compare: () => import("../experiments/CompareScreen.svelte"),
  };

  let showingReference = $state(false);
  let showingShortcuts = $state(false);
  let showingBin = $state(false);
  const view = $derived(navigation.route.view);

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme.choice;
  });

  $effect(() => {
    if (activity.connected) toasts.dismissUnanswered();
  });

  onMount(listenToKeysAndMenu);

  onMount(() =>
    handleCommands({
      problems: () => navigation.show("workbench"),
      examples: () => navigation.show("gallery"),
      history: () => navigation.show("history"),
      sweeps: () => navigation.show("sweeps"),
      compare: () => navigation.show("compare"),
      reference: () => (showingReference = !showingReference),
      shortcuts: () => (showingShortcuts = true),
      bin: () => (showingBin = true),
      theme: () => (theme.choice = theme.dark ? "light" : "dark"),
    }),
  );
</script>

{#snippet failed(error: unknown, retry: () => void)}
  <div class="banner">
    <Notice>
      This view could not be shown. {messageOf(error)}
      {#snippet actions()}<button type="button" onclick={retry}>Try again</button>{/snippet}
    </Notice>
  </div>
{/snippet}

<div class="app">
  <TopBar />
  {#if !activity.connected}
    <div class="banner">
      <Notice>
        Forall is not answering. Your text and results are still here to be copied. If it was started again, open the
        new address that it printed.
      </Notice>
    </div>
  {:else if activity.storageFault}
    <div class="banner"><Notice>{activity.storageFault}</Notice></div>
  {/if}
  <div class="banner"><Unsaved /></div>
  <div class="below">
    <main>
      <Workbench />
      {#if view !== "workbench"}
        {#key view}
          <svelte:boundary {failed}>
            {#await SCREENS[view]() then screen}
              <screen.default />
            {:catch error}
              {@render failed(error, () => location.reload())}
            {/await}
          </svelte:boundary>
        {/key}
      {/if}
    </main>
    {#if showingReference}<Reference onclose={() => (showingReference = false)} />{/if}
  </div>
</div>
{#if showingShortcuts}<Shortcuts onclose={() => (showingShortcuts = false)} />{/if}
{#if showingBin}<BinDialog onclose={() => (showingBin = false)} />{/if}
<DropZone />
<Toaster />

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  .banner > :global(*) {
    border-radius: 0;
  }

  .below {
    position: relative;
    flex: 1;
    min-height: 0;
  }

  main {
    position: relative;
    height: 100%;
    overflow: auto;
  }
</style>
