<script lang="ts">
  import type { SweepPlan, SweepRow } from "../../../main/api/contract.ts";
  import { factorsOf, isAnswer, observe, type Measure } from "../../../solver/views/experiments/sweep-table.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import HeatMap from "../../charts/HeatMap.svelte";
  import LineChart from "../../charts/LineChart.svelte";
  import { heatMaps, linePlot } from "./plot.ts";

  interface Props {
    plan: SweepPlan;
    rows: readonly SweepRow[];
    measures: readonly Measure[];
    measure: Measure;
  }

  let { plan, rows, measures, measure = $bindable() }: Props = $props();

  const MOST_SERIES = 16;
  const NONE = -1;
  const factors = $derived(factorsOf(plan));
  const names = $derived(factors.map((factor) => factor.name));
  const varying = $derived([...factors.keys()].filter((i) => factors[i].count > 1));
  let chosenAcross = $state<number>();
  let chosenDown = $state<number>();
  const across = $derived(chosenAcross ?? (plan.axes.length > 0 ? varying.at(0) : varying.at(-1)) ?? 0);
  const others = $derived(varying.filter((i) => i !== across));
  const usualDown = $derived(others.find((i) => i < plan.axes.length) ?? NONE);
  const down = $derived(chosenDown === undefined || chosenDown === across ? usualDown : chosenDown);
  let chosenLogarithmic = $state<boolean>();
  const logarithmic = $derived(chosenLogarithmic ?? (plan.axes.length === 0 && measure.id === "totalMs"));
  let withUnsolved = $state(false);
  let slice = $state(0);

  const scale = $derived(logarithmic ? "log" : "linear");
  const unsolved = $derived(rows.filter((row) => row.variables !== null && !isAnswer(row)).length);
  const observations = $derived(observe(plan, rows, measure, withUnsolved));
  const empty = $derived(logarithmic ? "No run has a value above 0 for this." : "No solved run has this result yet.");
  const maps = $derived(down === NONE ? [] : heatMaps(observations, names, [across, down]));

  function pick(id: string): void {
    measure = measures.find((one) => one.id === id) ?? measure;
  }
</script>

<div class="row controls">
  <select aria-label="Result" bind:value={() => measure.id, pick}>
    {#each Map.groupBy(measures, (one) => one.kind) as [kind, members] (kind)}
      <optgroup label={kind === "figure" ? "Results" : "Variables"}>
        {#each members as { id, label } (id)}<option value={id}>{label}</option>{/each}
      </optgroup>
    {/each}
  </select>
  {#if varying.length > 1}
    <span class="muted">against</span>
    <select aria-label="Horizontal axis" bind:value={() => across, (factor) => (chosenAcross = factor)}>
      {#each varying as i (i)}<option value={i}>{names[i]}</option>{/each}
    </select>
    <select aria-label="Kind of plot" bind:value={() => down, (factor) => (chosenDown = factor)}>
      <option value={NONE}>as lines</option>
      {#each others as i (i)}<option value={i}>and {names[i]}, as a heat map</option>{/each}
    </select>
  {/if}
  {#if maps.length > 1}
    <select aria-label="Slice" bind:value={() => Math.min(slice, maps.length - 1), (chosen) => (slice = chosen)}>
      {#each maps as { label }, i (i)}<option value={i}>{label}</option>{/each}
    </select>
  {/if}
  <div class="row switches">
    {#if unsolved > 0 && !measure.holdsUnsolved}
      <label class="row">
        <input type="checkbox" bind:checked={withUnsolved} />Include {formatCount(unsolved, "unsolved run")}
      </label>
    {/if}
    <label class="row">
      <input type="checkbox" bind:checked={() => logarithmic, (chosen) => (chosenLogarithmic = chosen)} />Log scale
    </label>
  </div>
</div>

<div class="card">
  {#if maps.length > 0}
    {@const { label, heat } = maps[Math.min(slice, maps.length - 1)]}
    <HeatMap
      title="{measure.label} over {names[across]} and {names[down]}{label && ` (${label})`}"
      {...heat}
      valueLabel={measure.label}
      valueScale={scale}
      height={280}
      {empty}
    />
  {:else}
    {@const { x, series } = linePlot(observations, names, across, measure.label)}
    <LineChart
      title="{measure.label} against {names[across]}"
      series={series.slice(0, MOST_SERIES)}
      {x}
      y={{ label: measure.label, scale }}
      height={280}
      {empty}
    />
    {#if series.length > MOST_SERIES}
      <p class="muted small">
        These are the first {MOST_SERIES} of {series.length} lines. A heat map shows more at once.
      </p>
    {/if}
  {/if}
</div>

<style>
  .controls {
    flex-wrap: wrap;
    margin-bottom: 10px;
  }

  .switches {
    margin-left: auto;
  }

  select {
    max-width: 220px;
  }

  label {
    gap: 3px;
  }
</style>
