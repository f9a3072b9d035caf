<!-- @component The performance profile of some runs, and the table that it is drawn from. -->
<script lang="ts">
  import type { Failure, Score } from "../../../solver/views/experiments/profile.ts";
  import { profileRuns, type CostName, type ProfiledRun } from "../../../solver/views/experiments/trials.ts";
  import { formatCount, formatDuration, formatNumber } from "../../../solver/numeric/format.ts";
  import LineChart from "../../charts/LineChart.svelte";
  import Notice from "../../ui/Notice.svelte";
  import Choice from "../common/Choice.svelte";
  import Pager from "../common/Pager.svelte";
  import Scroller from "../common/Scroller.svelte";

  let { runs }: { runs: readonly ProfiledRun[] } = $props();

  const PAGE_SIZE = 50;
  const MOST_METHODS = 24;
  const FAILURES: Record<Failure, string> = {
    unsolved: "not solved",
    infeasible: "infeasible",
    wrong: "worse answer",
    "not run": "not run",
  };
  let cost = $state<CostName>("time");
  let page = $state(0);
  const { problems, methods, reach } = $derived(profileRuns(runs, cost));
  const shown = $derived(methods.slice(0, MOST_METHODS));
  const hasGaps = $derived(
    methods.some(({ scores }) => scores.some((score) => "failure" in score && score.failure === "not run")),
  );
  const series = $derived(
    shown.map(({ method, steps }) => ({
      label: method,
      x: steps.map((step) => step.ratio),
      y: steps.map((step) => step.share),
      style: "steps" as const,
    })),
  );
</script>

{#snippet cell(score: Score)}
  {#if "failure" in score}
    <td class="number" class:failed={score.failure !== "not run"}>{FAILURES[score.failure]}</td>
  {:else}
    <td class="number" class:best={score.ratio === 1}>
      {cost === "time" ? formatDuration(score.cost) : score.cost}
      <span class="ratio muted small">{score.ratio === 1 ? "best" : `${formatNumber(score.ratio, 3)}×`}</span>
    </td>
  {/if}
{/snippet}

{#if methods.length < 2}
  <Notice tone="info">
    A profile ranks methods: it needs runs of two or more, best over several problems. A sweep makes those in one go.
  </Notice>
{:else}
  <div class="stack">
    <div class="row">
      <Choice label="Cost" choices={{ time: "Solving time", iterations: "Iterations" }} bind:value={cost} />
      <p class="muted small">
        Higher is better. An answer that is not solved, infeasible, or worse than the best verified one is a failure.
      </p>
    </div>
    {#if hasGaps}<Notice tone="warn">
        Not every method was run on every problem. A missing run counts as a failure.
      </Notice>{/if}
    {#if methods.length > shown.length}<Notice tone="info">
        The first {shown.length} of {methods.length} variants are shown.
      </Notice>{/if}
    <div class="card">
      <LineChart
        title="Performance profile over {formatCount(problems.length, 'problem')}"
        {series}
        x={{
          label: `Within this factor of the ${cost === "time" ? "least time" : "fewest iterations"}`,
          scale: "log",
          range: [1, reach],
        }}
        y={{ label: "Share of problems solved", range: [0, 1.04] }}
        height={280}
      />
    </div>
    <Scroller label="Cost of each method on each problem">
      <table>
        <thead>
          <tr>
            <th>Problem</th>{#each shown as { method } (method)}<th class="number">{method}</th>{/each}
          </tr>
        </thead>
        <tbody>
          <tr class="sum">
            <th scope="row">Solved</th>
            {#each shown as { method, solved, wins } (method)}
              <td class="number">{solved} of {problems.length} <span class="ratio muted small">{wins} best</span></td>
            {/each}
          </tr>
          {#each problems.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as problem, i (i)}
            <tr>
              <th scope="row" class="truncate" title={problem}>{problem}</th>
              {#each shown as { method, scores } (method)}{@render cell(scores[page * PAGE_SIZE + i])}{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </Scroller>
    <Pager bind:page size={PAGE_SIZE} total={problems.length} />
  </div>
{/if}

<style>
  tbody th {
    max-width: 320px;
    font-weight: 400;
  }

  .sum {
    background: var(--surface-sunken);
  }

  .sum > *,
  .best {
    font-weight: 600;
  }

  .ratio {
    display: inline-block;
    min-width: 48px;
    font-weight: 400;
  }

  thead .number,
  td:not(:has(.ratio)) {
    padding-right: 62px;
  }

  .failed {
    color: var(--bad);
  }
</style>
