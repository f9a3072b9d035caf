<script lang="ts">
  import { Play, SlidersHorizontal, X } from "lucide";
  import { getAbortSignal } from "svelte";
  import { keyOfData } from "../data/references.ts";
  import { analyseText } from "../editor/analyser.ts";
  import type { Analysis } from "../editor/analysis.ts";
  import { giveCommand, keyOf } from "../frame/commands.ts";
  import ResultView from "../result/ResultView.svelte";
  import RunActions from "../result/RunActions.svelte";
  import RunUnderWay from "../result/RunUnderWay.svelte";
  import { withPlainLineEnds } from "../saving/fields.ts";
  import { writeParameters } from "../sliders/write-back.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import Icon from "../ui/Icon.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import Notice from "../ui/Notice.svelte";
  import type { OpenProblem } from "./open-problem.svelte.ts";

  let { problem }: { problem: OpenProblem } = $props();

  const { solving, settings } = $derived(problem);
  const shown = $derived(solving.preview ?? solving.run);
  const solvedText = $derived(shown && withPlainLineEnds(shown.request.text));
  const busy = $derived(solving.awaited !== null || solving.previewsUnderWay > 0);

  const overrides = $derived(new Map(Object.entries(shown?.request.parameters ?? {})));

  let solved = $state.raw<Pick<Analysis, "text" | "outline">>();
  const reading = $derived(overrides.size > 0 && solved?.text !== solvedText);
  $effect(() => {
    if (solvedText === null || !reading) return;
    const signal = getAbortSignal();
    if (problem.analysis?.text === solvedText) solved = problem.analysis;
    else void analyseText(solvedText, shown?.request.data).then((analysis) => signal.aborted || (solved = analysis));
  });

  /** The solved text states the same problem once the values that overrode its own are written into it. */
  const rewritten = $derived(
    solved?.text === solvedText && solved.outline ? writeParameters(solved.outline, overrides) : null,
  );

  const outdated = $derived.by(() => {
    if (solvedText !== problem.text && !reading && rewritten !== problem.text) return "earlier text";
    if (keyOfData(shown?.request.data) !== keyOfData(problem.data)) return "earlier data";
    return solving.failure !== null || solving.queued.length > 0 ? "earlier run" : undefined;
  });

  // A refusal is about the input as it was.
  $effect(() => {
    void [problem.text, settings.reading];
    solving.failure = null;
  });
</script>

<section aria-label="Result" aria-busy={busy}>
  <div class="bar" class:busy></div>
  <div class="notes">
    {#each solving.queued as run (run.id)}<div class="card queued"><RunUnderWay {run} /></div>{/each}
    {#if solving.failure}<Notice>{solving.failure}</Notice>{/if}
    {#if settings.start}
      <Notice tone="info">
        The next run starts from an earlier answer, not from the text’s start.
        {#snippet actions()}
          <IconButton icon={X} label="Use the text’s start" onclick={() => (settings.start = undefined)} />
        {/snippet}
      </Notice>
    {/if}
  </div>
  {#if shown}
    <ResultView of={shown} problemKey={problem.id} {outdated} {busy} onsolve={(request) => solving.solve(request)}>
      {#snippet actions()}
        {#if solving.preview}
          <span class="row preview small" title="It enters the history only if you keep it">
            <Icon icon={SlidersHorizontal} size={13} />Preview
          </span>
          <button type="button" class="quiet" onclick={() => solving.discardPreview()}>Discard</button>
          <button type="button" class="primary" onclick={() => solving.keepPreview()}>Keep</button>
        {:else if solving.run}
          {@const { result } = solving.run}
          <RunActions
            run={solving.run}
            onrepeat={(id) => solving.follow(id)}
            onstart={() => (settings.start = result?.variables)}
          />
        {/if}
      {/snippet}
    </ResultView>
  {:else if !solving.loading && !busy && solving.queued.length === 0}
    <div class="spacer">
      <EmptyState icon={Play} title="Not solved yet">
        The answer appears here, with its pictures and a proof that it holds over the whole index set.
        {#snippet actions()}
          <button type="button" onclick={() => giveCommand("solve")}>Solve it <kbd>{keyOf("solve")}</kbd></button>
        {/snippet}
      </EmptyState>
    </div>
  {/if}
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    padding: 0 18px 24px;
    overflow: hidden auto;
    scrollbar-gutter: stable;
    contain: strict;
  }

  .bar {
    position: sticky;
    z-index: 2;
    top: 0;
    flex: none;
    height: 2px;
    margin: 0 -18px 10px;
    background: var(--accent);
    opacity: 0;
  }

  /* Most runs end before the eye could follow, so signs of work appear only after a moment. */
  .busy {
    opacity: 1;
    transition: opacity 0.2s 0.25s;
  }

  .notes > :global(*) {
    margin-bottom: 12px;
  }

  .queued {
    padding: 8px 10px;
    overflow: hidden;
    animation: unfold 0.2s steps(1) backwards;
  }

  @keyframes unfold {
    from {
      position: absolute;
      visibility: hidden;
    }
  }

  .preview {
    gap: 5px;
    margin-right: 6px;
    color: var(--accent);
    font-weight: 550;
  }
</style>
