<script lang="ts">
  import { onMount, tick } from "svelte";
  import { MediaQuery } from "svelte/reactivity";
  import { activity } from "../api/activity.svelte.ts";
  import { preferences } from "../api/preferences.svelte.ts";
  import { handleCommands } from "../frame/commands.ts";
  import { navigation } from "../frame/navigation.svelte.ts";
  import Welcome from "../gallery/Welcome.svelte";
  import { chooseAndOpenFiles, newProblem } from "../library/actions.ts";
  import { library } from "../library/library.svelte.ts";
  import LibraryPane from "../library/LibraryPane.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import ProblemView from "./ProblemView.svelte";

  let pane = $state<LibraryPane>();
  const roomy = new MediaQuery("min-width: 1150px");
  const libraryShown = $derived(preferences.get("library.shown", roomy.current));
  const active = $derived(navigation.route.view === "workbench");

  /** The one in the address, or else the one last worked on, or else the newest. */
  const currentId = $derived(
    [active ? navigation.route.id : undefined, preferences.get("library.current", ""), library.problems?.[0]?.id].find(
      (id) => library.has(id),
    ),
  );
  const problem = $derived(currentId === undefined ? undefined : library.opened.get(currentId));

  $effect(() => {
    const id = currentId;
    if (id === undefined) return;
    if (!problem) void attempt(() => library.open(id));
    if (preferences.get("library.current", "") !== id) preferences.set("library.current", id);
  });

  // An import, here or on the command line, can bring problems as well as runs.
  $effect(() => {
    if (active && activity.historyVersion >= 0) void attempt(() => library.refresh());
  });

  async function search(): Promise<void> {
    navigation.show("workbench");
    preferences.set("library.shown", true);
    await tick();
    pane?.focusSearch();
  }

  onMount(() => {
    if (!active) void attempt(() => library.refresh());
    return handleCommands({
      new: newProblem,
      open: chooseAndOpenFiles,
      search,
      library: () => preferences.set("library.shown", !libraryShown),
    });
  });
</script>

<svelte:head><title>{active && problem ? `${problem.name} – Forall` : "Forall"}</title></svelte:head>

<div class="workbench" hidden={!active}>
  {#if library.problems?.length === 0}
    <Welcome />
  {:else if library.problems}
    {#if libraryShown}<LibraryPane bind:this={pane} {currentId} />{/if}
    {#each problem ? [problem] : [] as shown (shown.id)}
      <ProblemView problem={shown} {active} {libraryShown} />
    {/each}
  {/if}
</div>

<style>
  .workbench {
    display: flex;
    height: 100%;
    background: var(--surface);
  }
</style>
