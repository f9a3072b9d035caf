<script lang="ts">
  import type { Pair, Region, Subject } from "../../../solver/views/inspect/types.ts";
  import { formatNumber } from "../../../solver/numeric/format.ts";
  import { flattenVariables } from "../../../solver/views/report/variables.ts";
  import type { Result } from "../../../solver/result.ts";
  import { chartAxis } from "../../../solver/views/charts/constraints.ts";
  import { rangesOf } from "../constraint-series.ts";
  import LineChart from "../LineChart.svelte";
  import { regionBackdrop } from "../region.ts";
  import type { Series, View } from "../../../solver/views/charts/types.ts";
  import Awaited from "./Awaited.svelte";
  import { Inspection } from "./inspection.svelte.ts";
  import PlanePicker from "./PlanePicker.svelte";

  const { subject, result }: { subject: Subject; result: Result } = $props();

  let choice = $state.raw<Pair | null>(null);
  let view = $state.raw<View | null>(null);
  const names = $derived(flattenVariables(result.variables, result.blocks).map(({ label }) => label));
  /** The last variable is often the one that is minimised, and a plane without it has only one feasible point. */
  const plane = $derived<Pair>(choice && Math.max(...choice) < names.length ? choice : [0, names.length - 1]);
  const region = new Inspection(() => {
    const path = result.iterations.flatMap(({ x }): Pair[] => (x.length > 0 ? [[x[plane[0]], x[plane[1]]]] : []));
    return { request: { ...subject, kind: "region" as const, plane, path, view: rangesOf(view) }, result };
  });

  function seriesOf({ point }: Region, path: readonly Pair[], { iterations, status, objective }: Result): Series[] {
    const iterates: Series = {
      label: "iterates",
      style: "line-points",
      colour: "path",
      x: path.map(([x]) => x),
      y: path.map(([, y]) => y),
      notes: iterations.map((iteration, k) => `iteration ${k + 1}, f = ${formatNumber(iteration.objective, 7)}`),
    };
    const label = status === "solved" ? "solution" : "returned point";
    const notes = [`f = ${formatNumber(objective, 7)}`];
    const answer: Series = { label, style: "marks", colour: "ink", x: [point[0]], y: [point[1]], notes };
    return path.length > 1 ? [iterates, answer] : [answer];
  }
</script>

<div class="stack">
  {#if names.length > 2}
    <div class="row choice">
      <PlanePicker {names} {plane} onchoose={(chosen) => ([choice, view] = [chosen, null])} />
      <span class="muted small">The other variables keep their final values.</span>
    </div>
  {/if}
  {#if region.shown}
    {@const { answer, request, result: run } = region.shown}
    <LineChart
      title="Feasible region and objective"
      x={chartAxis(answer.horizontal)}
      y={chartAxis(answer.vertical)}
      series={seriesOf(answer, request.path, run)}
      backdrop={regionBackdrop(answer)}
      height={380}
      onview={(zoomed) => (view = zoomed)}
    />
    <p class="muted small">
      {#if answer.feasible.length === 0}
        No point of the grid in sight is feasible: the region is empty here, or thinner than the grid.
      {/if}
      The region is drawn from samples, and is no proof.
    </p>
  {:else}
    <Awaited fault={region.fault} height={408} />
  {/if}
</div>

<style>
  .choice {
    flex-wrap: wrap;
  }
</style>
