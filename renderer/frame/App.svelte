<script lang="ts">
  import { onMount } from "svelte";
  import { activity } from "../api/activity.svelte.ts";
  import Reference from "../help/Reference.svelte";
  import Shortcuts from "../help/Shortcuts.svelte";
  import DropZone from "../library/DropZone.svelte";
  import { theme } from "../theme/theme.ts";
  import Notice from "../ui/Notice.svelte";
  import Toaster from "../ui/Toaster.svelte";
  import { messageOf, toasts } from "../ui/toasts.svelte.ts";
  import Workbench from "../workbench/Workbench.svelte";
  import { COMMAND_NAMES, COMMANDS, giveCommand, handleCommands, isPressed } from "./commands.ts";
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
  const view = $derived(navigation.route.view);

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme.choice;
  });

  function onkeydowncapture(event: KeyboardEvent): void {
    if (document.querySelector("dialog[open]")) return;
    const command = COMMAND_NAMES.find((name) => isPressed(COMMANDS[name].key, event));
    const typing = event.target instanceof HTMLElement && event.target.matches(":read-write");
    if (command) {
      event.preventDefault();
      // A field tells of its new value only when it is left, and the command should see that value.
      if (typing && event.target instanceof HTMLInputElement)
        event.target.dispatchEvent(new Event("change", { bubbles: true }));
      if (!event.repeat) giveCommand(command);
    } else if (!typing && isPressed("CmdOrCtrl+Z", event)) {
      toasts.undo();
    }
  }

  onMount(() =>
    handleCommands({
      problems: () => navigation.show("workbench"),
      examples: () => navigation.show("gallery"),
      history: () => navigation.show("history"),
      sweeps: () => navigation.show("sweeps"),
      compare: () => navigation.show("compare"),
      reference: () => (showingReference = !showingReference),
      shortcuts: () => (showingShortcuts = true),
      theme: () => (theme.choice = theme.dark ? "light" : "dark"),
    }),
  );
</script>

<svelte:window {onkeydowncapture} />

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
<DropZone />
<Toaster />

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  .banner {
    --radius: 0;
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
