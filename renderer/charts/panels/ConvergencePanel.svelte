<script lang="ts">
  import type { Subject } from "../../../solver/views/inspect/types.ts";
  import { formatNumber } from "../../../solver/numeric/format.ts";
  import type { Result } from "../../../solver/result.ts";
  import { convergenceSeries, iterationAxis, RUN_CHARTS } from "../../../solver/views/charts/convergence.ts";
  import type { Backdrop } from "../frame/scene.ts";
  import { translucent } from "../frame/theme.ts";
  import LineChart from "../LineChart.svelte";
  import Replay from "./Replay.svelte";

  const { subject, result }: { subject: Subject; result: Result } = $props();

  let choice = $state(1);
  let showsObjective = $state(false);
  const count = $derived(result.iterations.length);
  const iteration = $derived(Math.min(choice, count));
  const [distance, ...rest] = RUN_CHARTS;
  const others = $derived(
    rest
      .map(({ measure, ...chart }) => ({ ...chart, series: convergenceSeries(result, measure) }))
      .filter(({ series }) => series.length > 0),
  );
  const x = $derived(iterationAxis(count));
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
        title={distance.title}
        series={convergenceSeries(result, showsObjective ? "objective" : "distance")}
        y={showsObjective ? { label: "f" } : distance.y}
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
      {#each others as { title, y, series } (title)}
        <LineChart {title} {series} {y} empty="No iterate violated a constraint." {...shared} />
      {/each}
    </div>
    <p class="muted small">A logarithmic axis cannot show 0, so an iteration with that value has no point.</p>
    {#if result.iterations.every(({ x }) => x.length > 0)}
      <Replay {subject} {result} {iteration} onchoose={(chosen) => (choice = chosen)} />
    {:else}
      <p class="muted small">The iterations of so large a problem keep no point, so they cannot be replayed.</p>
    {/if}
  </div>
{/if}

<style>
  .measures {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(max(min(230px, 100%), 40%), 1fr));
    gap: 8px 16px;
  }
</style>
