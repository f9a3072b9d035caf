<script lang="ts">
  import type { SweepPlan, SweepRow } from "../../../main/api/contract.ts";
  import { formatLevel, shortenLevel } from "../../../solver/views/experiments/series.ts";
  import { isAnswer, type Measure } from "../../../solver/views/experiments/sweep-table.ts";
  import { formatDuration, formatNumber, formatResidual } from "../../../solver/numeric/format.ts";
  import Badge from "../../ui/Badge.svelte";
  import Assured from "../common/Assured.svelte";
  import Pager from "../common/Pager.svelte";
  import RunLink from "../common/RunLink.svelte";
  import Scroller from "../common/Scroller.svelte";

  /** `measure` is what is plotted. It gains a column where it has none. */
  let { plan, rows, measure }: { plan: SweepPlan; rows: readonly SweepRow[]; measure: Measure } = $props();

  const PAGE_SIZE = 50;
  let page = $state(0);
  let failuresOnly = $state(false);
  const failures = $derived(rows.filter((row) => row.status !== "running" && !isAnswer(row)));
  const listed = $derived(failuresOnly ? failures : rows);
  const certified = $derived(rows.some((row) => row.certificate));
  const extra = $derived(["objective", "gap", "iterationCount", "totalMs"].includes(measure.id) ? null : measure);
</script>

<div class="row heading">
  <h2>Runs</h2>
  {#if failures.length > 0 || failuresOnly}
    <label class="row"><input type="checkbox" bind:checked={failuresOnly} />Only those not solved</label>
  {/if}
  <span class="spacer"></span>
  <Pager bind:page size={PAGE_SIZE} total={listed.length} />
</div>
<Scroller label="Runs of the sweep">
  <table>
    <thead>
      <tr>
        <th>Run</th>
        {#if plan.problems.length > 1}<th>Problem</th>{/if}
        {#if plan.methods.length > 1}<th>Method</th>{/if}
        {#each plan.axes as { name }, i (i)}<th class="number">{name}</th>{/each}
        <th>Status</th>
        <th>Feasibility</th>
        {#if certified}<th>Certificate</th>{/if}
        <th class="number">Objective</th>
        {#if certified}<th class="number">Gap</th>{/if}
        {#if extra}<th class="number">{extra.label}</th>{/if}
        <th class="number">Iterations</th>
        <th class="number">Time</th>
        {#if failures.length > 0}<th class="why">Why not solved</th>{/if}
      </tr>
    </thead>
    <tbody>
      {#each listed.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as row (row.id)}
        <tr>
          <td><RunLink run={row.id} aria-label="Run {row.sweep.position + 1}">#{row.sweep.position + 1}</RunLink></td>
          {#if plan.problems.length > 1}<td class="truncate">{row.problem}</td>{/if}
          {#if plan.methods.length > 1}<td>{row.method}</td>{/if}
          {#each row.sweep.varied as { value }, i (i)}<td class="number truncate" title={formatLevel(value)}>
              {shortenLevel(value)}
            </td>{/each}
          <td><Badge of={row.status} /></td>
          <td>
            {#if row.verdict}<Badge of={row.verdict} status={row.status} />{/if}
          </td>
          {#if certified}<td><Assured run={row} /></td>{/if}
          <td class="number">{formatNumber(row.objective)}</td>
          {#if certified}<td class="number">{formatResidual(row.certificate?.gap)}</td>{/if}
          {#if extra}<td class="number">{formatNumber(extra.of(row))}</td>{/if}
          <td class="number">{formatNumber(row.iterationCount)}</td>
          <td class="number">{formatDuration(row.totalMs)}</td>
          {#if failures.length > 0}
            <td class="why truncate muted" title={row.message}>{isAnswer(row) ? "" : row.message}</td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</Scroller>

<style>
  .heading {
    gap: 16px;
    min-height: var(--control-height);
    margin-bottom: -6px;
  }

  label {
    gap: 3px;
  }

  td {
    max-width: 220px;
  }

  .why {
    width: 40%;
    min-width: 140px;
    max-width: 0;
  }
</style>
