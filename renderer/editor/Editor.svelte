<script lang="ts" module>
  /** Each problem keeps its cursor and its undo history while another is on show. */
  const parked = new WeakMap<object, unknown>();
</script>

<script lang="ts">
  import { historyField, isolateHistory } from "@codemirror/commands";
  import { setDiagnostics } from "@codemirror/lint";
  import { EditorState } from "@codemirror/state";
  import { EditorView } from "@codemirror/view";
  import { onMount } from "svelte";
  import type { LocatedError } from "../../solver/language/index.ts";
  import type { OpenProblem } from "../workbench/open-problem.svelte.ts";
  import { smallestChange } from "./change.ts";
  import { editing } from "./extensions.ts";

  let { problem }: { problem: OpenProblem } = $props();

  const FIELDS = { history: historyField };
  const MOST_UNDERLINED = 200;

  let parent: HTMLElement;
  let view: EditorView;
  /** The editor's own text. Where the problem's differs, it was changed from outside. */
  let text = "";

  onMount(() => {
    const edited = problem;
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) edited.text = text = state.doc.toString();
    });
    const config = { doc: edited.text, extensions: [editing, listener] };
    const state = parked.has(edited)
      ? EditorState.fromJSON(parked.get(edited), config, FIELDS)
      : EditorState.create(config);
    text = state.doc.toString();
    view = new EditorView({ parent, state });
    return () => {
      parked.set(edited, view.state.toJSON(FIELDS));
      view.destroy();
    };
  });

  $effect(() => {
    if (problem.text === text) return;
    view.dispatch({ changes: smallestChange(text, problem.text), annotations: isolateHistory.of("full") });
  });

  $effect(() => {
    const { analysis } = problem;
    if (analysis?.text !== text) return;
    const diagnostics = analysis.errors
      .slice(0, MOST_UNDERLINED)
      .map((error) => ({ ...span(error), severity: "error" as const, message: error.message }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  });

  function span({ from, to }: LocatedError): { from: number; to: number } {
    return { from: Math.min(from, text.length), to: Math.min(Math.max(from, to), text.length) };
  }

  export function focus(): void {
    view.focus();
  }

  export function reveal(error: LocatedError): void {
    view.dispatch({ selection: { anchor: span(error).from }, scrollIntoView: true });
    view.focus();
  }
</script>

<div bind:this={parent}></div>

<style>
  div {
    flex: 1;
    min-height: 90px;
  }
</style>
