<!-- @component One group of the pictures that the problem's form calls for. -->
<script lang="ts">
  import type { Figure } from "../../../solver/views/charts/types.ts";
  import type { Axis, Subject } from "../../../solver/views/inspect/types.ts";
  import Awaited from "./Awaited.svelte";
  import FigureChart from "./FigureChart.svelte";
  import { Inspection } from "./inspection.svelte.ts";

  interface Props {
    subject: Subject;
    group: string;
    /** Figures that have been drawn already, and of what. */
    known: { readonly subject: Subject; readonly answer: readonly Figure[] };
  }

  const { subject, group, known }: Props = $props();

  let frequencyScale = $state<Axis["scale"]>();
  const request = $derived({ ...subject, kind: "figures" as const, only: group, frequencyScale });
  const isKnown = $derived(known.subject === subject && frequencyScale === undefined);
  const fresh = new Inspection(() => (isKnown ? null : { request }));
  const figures = $derived(
    (!isKnown && fresh.shown?.answer) || known.answer.filter((figure) => figure.group === group),
  );
  const scaled = $derived(figures.find(({ hasScaleChoice }) => hasScaleChoice));
</script>

{#if fresh.fault && !isKnown}
  <Awaited fault={fresh.fault} />
{:else}
  <div class="stack">
    {#each figures as figure (figure.id)}
      <FigureChart {figure} {request}>
        {#snippet controls()}
          {#if figure === scaled}
            {@const isLogarithmic = figure.x.scale === "log"}
            <button
              type="button"
              class="quiet small"
              aria-pressed={isLogarithmic}
              title="Draw the frequencies on a logarithmic axis"
              onclick={() => (frequencyScale = isLogarithmic ? "linear" : "log")}
            >
              Log frequency
            </button>
          {/if}
        {/snippet}
      </FigureChart>
    {/each}
  </div>
{/if}
