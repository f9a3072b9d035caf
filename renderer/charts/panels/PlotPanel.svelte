<script lang="ts">
  import type { Plot, Subject } from "../../../solver/views/inspect/types.ts";
  import { preferences } from "../../api/preferences.svelte.ts";
  import { rangesOf } from "../constraint-series.ts";
  import type { View } from "../../../solver/views/charts/types.ts";
  import Awaited from "./Awaited.svelte";
  import { Inspection } from "./inspection.svelte.ts";
  import PlotFigure from "./PlotFigure.svelte";
  import PlotForm from "./PlotForm.svelte";
  import { describeSuggestion, faultsInForm, filledIn, firstPlot, isPlot } from "./plots.ts";

  const { subject, problemKey }: { subject: Subject; problemKey: string } = $props();

  let view = $state.raw<View | null>(null);
  const suggestions = new Inspection(() => ({
    request: { kind: "suggestions" as const, text: subject.text, parameters: subject.parameters, data: subject.data },
  }));
  const offered = $derived(suggestions.shown?.answer);
  const stored = $derived(preferences.get<Partial<Plot>>(`plot ${problemKey}`, {}));
  const draft = $derived(isPlot(stored) ? stored : offered && firstPlot(offered));
  const filled = $derived(draft && filledIn(draft));
  const isBlank = $derived(filled?.rows.length === 0);

  const plotted = new Inspection(() => {
    if (!filled || isBlank) return null;
    return {
      request: { ...subject, kind: "expressions" as const, plot: filled.plot, view: rangesOf(view) },
      ...filled,
    };
  });
  const faults = $derived(
    !isBlank && plotted.shown?.answer.kind === "faults"
      ? faultsInForm(plotted.shown.answer.faults, plotted.shown.rows)
      : [],
  );
  /** While what is being typed has a fault, the last good picture stays. */
  let drawn = $state.raw<typeof plotted.shown>(null);
  $effect(() => {
    if (plotted.shown?.answer.kind !== "faults") drawn = plotted.shown;
  });

  function change({ expressions, against, indices }: Plot): void {
    view = null;
    const plot = { expressions: [...expressions], against, indices: indices.map((index) => ({ ...index })) };
    preferences.set(`plot ${problemKey}`, plot);
  }
</script>

{#if !offered || !draft}
  <Awaited fault={suggestions.fault} />
{:else}
  <div class="stack">
    <PlotForm plot={draft} known={offered.indices} {faults} onchange={change} />
    {#if offered.plots.length > 0}
      <div class="suggestions" role="group" aria-label="Suggestions">
        {#each offered.plots as plot, position (position)}
          <button type="button" class="mono" title={describeSuggestion(plot)} onclick={() => change(plot)}>
            <span class="truncate">{describeSuggestion(plot)}</span>
          </button>
        {/each}
      </div>
    {/if}
    {#if isBlank}
      <p class="muted">
        Type an expression to see it at the answer. It may use the problem's variables, parameters and <code>let</code> definitions.
      </p>
    {:else if drawn}
      <div class="stack" class:outdated={faults.length > 0}>
        {#key JSON.stringify(drawn.plot)}
          <PlotFigure
            plot={drawn.plot}
            picture={drawn.answer}
            isZoomed={!!drawn.request.view}
            onview={(zoomed) => (view = zoomed)}
          />
        {/key}
      </div>
    {:else if faults.length === 0}
      <Awaited fault={plotted.fault} height={328} />
    {/if}
  </div>
{/if}

<style>
  .suggestions {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }

  button {
    max-width: min(100%, 48ch);
    min-height: 24px;
    border-color: var(--border);
    border-radius: 12px;
    font-weight: 400;
  }

  .outdated :global(canvas) {
    opacity: 0.35;
  }
</style>
