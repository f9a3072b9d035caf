<script lang="ts">
  import { getAbortSignal, onMount, tick } from "svelte";
  import { preferences } from "../api/preferences.svelte.ts";
  import DataBar from "../data/DataBar.svelte";
  import { referencesOf } from "../data/references.ts";
  import { analyser } from "../editor/analyser.ts";
  import Editor from "../editor/Editor.svelte";
  import ErrorList from "../editor/ErrorList.svelte";
  import { handleCommands } from "../frame/commands.ts";
  import { navigation } from "../frame/navigation.svelte.ts";
  import { saveAsFile } from "../library/actions.ts";
  import Sliders from "../sliders/Sliders.svelte";
  import Splitter from "../ui/Splitter.svelte";
  import type { OpenProblem } from "./open-problem.svelte.ts";
  import ResultPane from "./ResultPane.svelte";
  import Toolbar from "./Toolbar.svelte";
  import TypesetPane from "./TypesetPane.svelte";

  let { problem, active, libraryShown }: { problem: OpenProblem; active: boolean; libraryShown: boolean } = $props();

  /** Long enough for a half-typed word not to be called an error. */
  const TYPING_PAUSE_MS = 250;

  let editor: Editor;
  const share = $derived(preferences.get("workbench.share", 46));
  const errors = $derived(problem.analysis?.errors ?? []);

  $effect(() => {
    const [edited, text, files] = [problem, problem.text, problem.attachments.list];
    if (edited.isAnalysed) return;
    const analyse = (): void =>
      analyser.analyse(text, (analysis) => (edited.analysis = analysis), referencesOf(text, files));
    const timer = setTimeout(analyse, edited.analysis ? TYPING_PAUSE_MS : 0);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    const { solving } = problem;
    if (solving.awaited !== null) void solving.wait(solving.awaited, getAbortSignal());
  });

  // Another window may have changed the text while it was out of sight here.
  $effect(() => {
    if (active) void problem.draft.catchUp();
  });

  async function edit(): Promise<void> {
    navigation.show("workbench");
    await tick();
    editor.focus();
  }

  function solve(): void {
    if (!active) return;
    if (errors.length > 0 && problem.isAnalysed) editor.reveal(errors[0]);
    void problem.solving.solve();
  }

  onMount(() => {
    void problem.solving.showLatestRun();
    return handleCommands({
      solve,
      edit,
      cancel: () => problem.solving.cancel(),
      save: () => active && saveAsFile(problem),
    });
  });
</script>

<svelte:window onfocus={() => problem.draft.catchUp()} />
<svelte:document onvisibilitychange={() => (document.hidden ? problem.draft.flush() : problem.draft.catchUp())} />

<div class="problem">
  <Toolbar {problem} {active} {libraryShown} />
  <div class="panes">
    <div class="source" style:width="{share}%">
      <div class="written">
        <div class="text">
          <Editor bind:this={editor} {problem} />
          <ErrorList {errors} onpick={(error) => editor.reveal(error)} />
          <DataBar {problem} {active} />
        </div>
        <TypesetPane outline={problem.outline} stale={errors.length > 0} />
      </div>
      <Sliders {problem} />
    </div>
    <Splitter label="Width of the editor" {share} onchange={(wanted) => preferences.set("workbench.share", wanted)} />
    <ResultPane {problem} />
  </div>
</div>

<style>
  .problem,
  .source,
  .written,
  .text {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .problem,
  .panes,
  .written,
  .text {
    flex: 1;
  }

  .panes {
    display: flex;
    min-height: 0;
  }

  .source {
    flex: none;
    container: source / inline-size;
  }

  @container source (min-width: 900px) {
    .written {
      flex-direction: row;
    }
  }
</style>
