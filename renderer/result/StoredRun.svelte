<!-- @component A run from the history, with the text that it solved. -->
<script lang="ts">
  import { Copy, SquarePen } from "lucide";
  import type { Run, RunRequest } from "../../main/api/contract.ts";
  import { activity } from "../api/activity.svelte.ts";
  import { call } from "../api/client.ts";
  import SourceText from "../editor/SourceText.svelte";
  import { navigation } from "../frame/navigation.svelte.ts";
  import { openInEditor } from "../library/actions.ts";
  import { copyText } from "../ui/files.ts";
  import Icon from "../ui/Icon.svelte";
  import { attempt, toasts } from "../ui/toasts.svelte.ts";
  import ResultView from "./ResultView.svelte";
  import RunActions from "./RunActions.svelte";
  import RunUnderWay from "./RunUnderWay.svelte";

  let { run }: { run: Run } = $props();

  const underWay = $derived(activity.runs.find(({ id }) => id === run.id));

  async function solve(request: RunRequest): Promise<void> {
    const { id } = await call("runs.start", { problem: run.problem, problemId: run.problemId ?? undefined, request });
    navigation.openRun(id);
    toasts.show("This is a new run. The one that it follows is still in the history.");
  }

  function showRepetition(id: string): void {
    navigation.openRun(id);
    toasts.show("This is the repetition, as a new run.");
  }
</script>

<div class="stack">
  <section class="card" aria-label="Result">
    <ResultView
      of={run}
      problemKey={run.problemId ?? run.problem}
      withText={false}
      onsolve={(request) => attempt(() => solve(request))}
    >
      {#snippet actions()}
        <button type="button" class="quiet" onclick={() => openInEditor(run)}>
          <Icon icon={SquarePen} size={14} />Open in editor
        </button>
        <RunActions {run} onrepeat={showRepetition} onstart={() => openInEditor(run, { asStart: true })} />
      {/snippet}
    </ResultView>
    {#if underWay}{#key run.id}<RunUnderWay run={underWay} />{/key}{/if}
  </section>
  <section class="card" aria-label="The text that was solved">
    <div class="row">
      <h2 class="spacer">The text that was solved</h2>
      <button type="button" class="quiet" onclick={() => copyText(run.request.text, "the text")}>
        <Icon icon={Copy} />Copy the text
      </button>
    </div>
    <SourceText text={run.request.text} bare />
  </section>
</div>
