<!-- @component One constraint over its index set: a curve, a heat map, or a heat map and slices. -->
<script lang="ts">
  import type { ConstraintsRequest, Subject } from "../../../solver/views/inspect/types.ts";
  import { describeIndex } from "../../../solver/model/naming.ts";
  import type { Result } from "../../../solver/result.ts";
  import {
    CONSTRAINT_LABEL,
    curveSeries,
    outlineSeries,
    worstCaseChart,
  } from "../../../solver/views/charts/constraints.ts";
  import { marksOf, rangesOf, surfaceHeat } from "../constraint-series.ts";
  import HeatMap from "../HeatMap.svelte";
  import LineChart from "../LineChart.svelte";
  import type { Series, View } from "../../../solver/views/charts/types.ts";
  import Awaited from "./Awaited.svelte";
  import ConstraintCurve from "./ConstraintCurve.svelte";
  import ErrorFigure from "./ErrorFigure.svelte";
  import { Inspection } from "./inspection.svelte.ts";
  import PlanePicker from "./PlanePicker.svelte";
  import { sourceOf } from "./summaries.ts";

  interface Props {
    subject: Subject;
    result: Result;
    constraint: number;
    /** Shows this iterate, counted from 1, in front of the answer. */
    iteration?: number;
  }

  const { subject, result, constraint: given, iteration }: Props = $props();
  /** Read by itself, so that a new summary of the same constraint asks for no new figure. */
  const constraint = $derived(given);

  /** One to every few pixels. Bends, ripples and peaks get more. */
  const SMOOTH_POINTS = 160;

  let view = $state.raw<View | null>(null);
  let plane = $state.raw<readonly [number, number]>([0, 1]);

  const request = $derived<ConstraintsRequest>({
    ...subject,
    kind: "constraints",
    constraints: [constraint],
    plane,
    view: rangesOf(view),
    points: SMOOTH_POINTS,
  });
  const main = new Inspection(() => {
    const at = iteration === undefined ? subject.at : result.iterations[iteration - 1].x;
    const active = iteration === undefined ? (result.diagnosis?.active ?? []) : [];
    return {
      request: { ...request, at },
      plane,
      iteration,
      active: active.filter((at) => at.constraint === constraint),
    };
  });
  /** Read by itself, so that a new result does not redraw the old curve while its own is awaited. */
  const tolerance = $derived(result.options.tolerance);
  const picture = $derived(main.shown?.answer[0]);
  const worstCase = $derived(picture && worstCaseChart(picture));
  const wantsFinal = $derived(iteration !== undefined && picture?.axes.length === 1);
  const final = new Inspection(() => (wantsFinal ? { request } : null));

  const title = $derived(`${picture?.label}${main.shown?.iteration ? ` at iteration ${main.shown.iteration}` : ""}`);

  const source = $derived(main.shown && picture ? sourceOf(main.shown.request.text, picture) : undefined);

  function marks(free: readonly number[]): Series[] {
    if (!main.shown || !picture) return [];
    return marksOf(main.shown.active, picture.worst, tolerance, picture.axes, free);
  }

  function behind(): Series[] {
    const curve = final.shown?.answer[0].curves[0];
    return curve ? [{ ...curveSeries("g at the answer", curve), colour: "muted" }] : [];
  }
</script>

{#if !main.shown || !picture}
  <Awaited fault={main.fault} />
{:else if worstCase}
  <LineChart {...worstCase} reference={0} />
{:else if picture.error}
  <ErrorFigure
    title="{title}: the error, in many digits"
    {source}
    axis={picture.axes[0]}
    error={picture.error}
    onview={(zoomed) => (view = zoomed)}
  />
{:else if !picture.surface}
  {@const [curve] = picture.curves}
  <ConstraintCurve
    {title}
    {source}
    axis={picture.axes[0]}
    {curve}
    series={[curveSeries("g", curve), ...behind(), ...marks([0])]}
    onview={(zoomed) => (view = zoomed)}
  />
{:else}
  {@const { axes, curves, surface, worst } = picture}
  {@const names = axes.map(({ name }) => name)}
  {@const shownAxes = main.shown.plane.map((axis) => axes[axis])}
  <div class="stack">
    <HeatMap
      {title}
      {source}
      {...surfaceHeat(surface, shownAxes, CONSTRAINT_LABEL)}
      diverging={(worst.value ?? 0) > tolerance}
      series={[...outlineSeries(picture), ...marks(main.shown.plane)]}
      empty={view ? null : "The constraint has no value anywhere in this plane."}
      onview={(zoomed) => (view = zoomed)}
    />
    {#if axes.length > 2}
      <div class="row"><PlanePicker {names} {plane} onchoose={(chosen) => (plane = chosen)} /></div>
      <p class="muted small">
        Slices through the worst point, {describeIndex({ indexNames: names, index: worst.index })}.
      </p>
    {/if}
    {#if axes.length > 2 && iteration === undefined}
      <div class="slices">
        {#each curves as curve, along (along)}
          <ConstraintCurve
            title="Along {names[along]}"
            axis={axes[along]}
            {curve}
            series={[curveSeries("g", curve), ...marks([along])]}
            height={150}
          />
        {/each}
      </div>
    {/if}
  </div>
{/if}

<style>
  .slices {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(250px, 100%), 1fr));
    gap: 8px 16px;
  }
</style>
