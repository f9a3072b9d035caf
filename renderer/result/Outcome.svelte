<!-- @component What a run found, in plain words: the objective, the proof's verdict, and what to try next. -->
<script lang="ts">
  import { Lightbulb } from "lucide";
  import { suggestNextSteps } from "../../solver/views/report/advice.ts";
  import { formatCount, formatDuration, formatNumber, formatTensor } from "../../solver/numeric/format.ts";
  import { describeFindings, describeStatus } from "../../solver/views/report/outcome.ts";
  import type { NamedValues, Result } from "../../solver/result.ts";
  import Icon from "../ui/Icon.svelte";
  import Proofs from "./Proofs.svelte";

  /** `overrides` are the parameters that the run set apart from its text. */
  let { result, overrides }: { result: Result; overrides: NamedValues } = $props();

  const { status, timing } = $derived(result);
  const solved = $derived(status === "solved");
  const steps = $derived(suggestNextSteps(result));
  const sentences = $derived([...(solved ? [] : [describeStatus(status)]), ...describeFindings(result)]);
  const given = $derived(Object.entries(overrides).map(([name, value]) => `${name} = ${formatTensor(value, 9)}`));
  const caption = $derived(
    solved ? (result.sense === "minimize" ? "Minimum" : "Maximum") : "Objective at the point shown",
  );
</script>

<div class="outcome">
  <div class="figures">
    <p class="muted small truncate caption">
      {caption}{#if given.length > 0}, with <span class="given">{given.join(", ")}</span>{/if}
    </p>
    <p>
      <span class="objective" class:muted={!solved} title={String(result.objective ?? "")}>
        {formatNumber(result.objective)}
      </span>
    </p>
    <p class="muted small effort">
      {result.method} · {formatCount(result.iterations.length, "iteration")} ·
      {formatDuration(timing.compileMs + timing.solveMs + timing.proofMs)}
    </p>
  </div>
  {#if status !== "error"}<Proofs {result} />{/if}
  {#if status !== "error" && (sentences.length > 0 || steps.length > 0)}<p>
      {sentences.join(" ")}
      {#if solved}<span class="muted">{steps.join(" ")}</span>{/if}
    </p>{/if}
  {#if !solved}
    {#if status !== "infeasible" && status !== "unbounded"}<p>{result.message}</p>{/if}
    {#if steps.length > 0}
      <section class="steps" aria-label="What to try next">
        <h3 class="row"><Icon icon={Lightbulb} />What to try next</h3>
        <ul>
          {#each steps as step (step)}<li>{step}</li>{/each}
        </ul>
      </section>
    {/if}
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
