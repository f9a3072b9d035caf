<script lang="ts">
  import type { Subject } from "../../../solver/views/inspect/types.ts";
  import { formatNumber } from "../../../solver/numeric/format.ts";
  import type { Result } from "../../../solver/result.ts";
  import { convergenceSeries } from "../convergence.ts";
  import type { Backdrop } from "../frame/scene.ts";
  import { translucent } from "../frame/theme.ts";
  import LineChart from "../LineChart.svelte";
  import type { ChartAxis, Series } from "../types.ts";
  import Replay from "./Replay.svelte";

  const { subject, result }: { subject: Subject; result: Result } = $props();

  let choice = $state(1);
  let showsObjective = $state(false);
  const count = $derived(result.iterations.length);
  const iteration = $derived(Math.min(choice, count));
  const objectives = $derived<Series>({
    label: "f",
    style: "line-points",
    x: result.iterations.map((_, k) => k + 1),
    y: result.iterations.map(({ objective }) => objective),
  });
  const others = $derived(
    [
      { title: "Violation", label: "largest g", series: convergenceSeries(result, "violation") },
      { title: "Smoothing ρ", label: "ρ", series: convergenceSeries(result, "rho") },
      { title: "Penalty λ", label: "λ", series: convergenceSeries(result, "lambda") },
    ].filter(({ series }) => series.length > 0),
  );
  const x = $derived<ChartAxis>({ label: "iteration", integer: true, range: [0.5, count + 0.5] });
  const shared = $derived({ x, height: 170, backdrop: cursorAt(iteration), onpick });

  function onpick(_series: number, point: number): void {
    choice = point + 1;
  }

  function cursorAt(position: number): Backdrop {
    return {
      paint(context, { area, pixel }, theme) {
        context.fillStyle = translucent(theme.muted, 0.25);
        context.fillRect(pixel(position, NaN)[0] - 2, area.top, 4, area.height);
      },
    };
  }
</script>

{#if count === 0}
  <p class="muted">This run made no iterations, so there is no convergence to show.</p>
{:else}
  <div class="stack">
    <div class="measures">
      <LineChart
        title="Objective"
        series={showsObjective ? [objectives] : convergenceSeries(result, "objective")}
        y={showsObjective ? { label: "f" } : { label: "|f − final f|", scale: "log" }}
        empty="The objective was {formatNumber(result.iterations[0].objective)} from the first iteration on."
        {...shared}
      >
        {#snippet controls()}
          <button
            type="button"
            class="quiet small"
            aria-pressed={showsObjective}
            title="Show the objective itself, not its distance from the final value"
            onclick={() => (showsObjective = !showsObjective)}
          >
            f itself
          </button>
        {/snippet}
      </LineChart>
      {#each others as { title, label, series } (title)}
        <LineChart {title} {series} y={{ label, scale: "log" }} empty="No iterate violated a constraint." {...shared} />
      {/each}
    </div>
    <p class="muted small">A logarithmic axis cannot show 0, so an iteration with that value has no point.</p>
    <Replay {subject} {result} {iteration} onchoose={(chosen) => (choice = chosen)} />
  </div>
{/if}

<style>
  .measures {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(max(min(230px, 100%), 40%), 1fr));
    gap: 8px 16px;
  }
</style>
