<!-- @component What a run found, in plain words: the objective, what is proved, and what to try next. -->
<script lang="ts">
  import { Lightbulb } from "lucide";
  import type { Snippet } from "svelte";
  import { suggestNextSteps } from "../../solver/views/report/advice.ts";
  import { formatCount, formatDuration, formatNumber, formatTensor } from "../../solver/numeric/format.ts";
  import { captionOfObjective, describeFindings, describePoint } from "../../solver/views/report/outcome.ts";
  import type { NamedValues, Result } from "../../solver/result.ts";
  import Icon from "../ui/Icon.svelte";
  import Proofs from "./Proofs.svelte";

  interface Props {
    result: Result;
    isPreview: boolean;
    /** The parameters that the run set apart from its text. */
    overrides: NamedValues;
    /** The runs that the result invites. */
    children: Snippet;
  }

  let { result, isPreview, overrides, children }: Props = $props();

  const { status, timing } = $derived(result);
  const solved = $derived(status === "solved");
  const steps = $derived(suggestNextSteps(result, { hasButtons: true }));
  /** The optimum from the start is told of beside its button. */
  const sentences = $derived(
    [describePoint(result) ?? [], describeFindings({ ...result, fromStart: undefined })].flat(),
  );
  const given = $derived(Object.entries(overrides).map(([name, value]) => `${name} = ${formatTensor(value, 9)}`));
  const caption = $derived(captionOfObjective(result));
</script>

<div class="outcome">
  <div class="figures">
    {#if caption || given.length > 0}
      <p class="muted small truncate caption">
        {caption}{#if given.length > 0}{caption ? ", with" : "With"} <span class="given">{given.join(", ")}</span>{/if}
      </p>
    {/if}
    {#if caption}
      <p>
        <span class="objective" class:muted={!solved} title={String(result.objective ?? "")}>
          {formatNumber(result.objective)}
        </span>
      </p>
    {/if}
    <p class="muted small effort">
      {result.method} · {formatCount(result.iterations.length, "iteration")} ·
      {#if result.search?.boxes}{formatCount(result.search.boxes, "box", "boxes")} ·{/if}
      {formatDuration(timing.compileMs + timing.solveMs + timing.proofMs)}
    </p>
  </div>
  <Proofs {result} {isPreview} />
  {#if status !== "error" && (sentences.length > 0 || (solved && steps.length > 0))}<p>
      {sentences.join(" ")}
      {#if solved}<span class="muted">{steps.join(" ")}</span>{/if}
    </p>{/if}
  {@render children()}
  {#if !solved && steps.length > 0}
    <section class="steps" aria-label="What to try next">
      <h3 class="row"><Icon icon={Lightbulb} />What to try next</h3>
      <ul>
        {#each steps as step (step)}<li>{step}</li>{/each}
      </ul>
    </section>
  {/if}
</div>

<style>
  .outcome {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    overflow-wrap: anywhere;
  }

  .figures {
    display: flex;
    flex-wrap: wrap;
    align-items: last baseline;
    justify-content: space-between;
    column-gap: 16px;
  }

  .caption {
    width: 100%;
  }

  .given {
    color: var(--accent);
    font-weight: 550;
  }

  .objective {
    display: block;
    font-size: 28px;
    font-variant-numeric: tabular-nums;
    font-weight: 600;
    letter-spacing: -0.02em;
    line-height: 1.15;
  }

  .effort {
    font-variant-numeric: tabular-nums;
  }

  .steps {
    padding: 8px 10px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }

  ul {
    margin: 4px 0 0;
    padding-left: 23px;
  }
</style>
