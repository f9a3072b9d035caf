<script lang="ts">
  import type { SweepRow } from "../../../main/api/contract.ts";
  import { besidePaper } from "../../../solver/views/experiments/paper-table.ts";
  import { formatDuration, formatNumber } from "../../../solver/numeric/format.ts";
  import Badge from "../../ui/Badge.svelte";
  import RunLink from "../common/RunLink.svelte";
  import Scroller from "../common/Scroller.svelte";

  let { rows }: { rows: readonly SweepRow[] } = $props();
  const table = $derived(besidePaper(rows));
  const formatError = (error: number | null): string => (error ? error.toExponential(1) : formatNumber(error));
</script>

<div class="stack">
  <p class="muted">
    Xu, Wu and Ye (2013) solve these by the method that <code>spg</code> follows. It takes gradient steps, and can stall short
    of the accuracy that “solved” demands here. The error is the distance from the true optimum, which is known to about nine
    digits. Their times are CPU time on their own machine; ours include compiling and the proof.
  </p>
  <Scroller label="Results beside the paper's">
    <table>
      <thead>
        <tr>
          <th>Example</th>
          <th>Solved by</th>
          <th class="number">Objective</th>
          <th class="number">Error</th>
          <th class="number">Iterations</th>
          <th class="number">Time</th>
          <th>Outcome</th>
        </tr>
      </thead>
      {#each table as { example, printedError, runs } (example.example)}
        <tbody>
          <tr class="printed">
            <th scope="rowgroup" rowspan={runs.length + 1}>
              <strong>{example.example}</strong>
              {example.title}
              <p class="muted small">Optimum {formatNumber(example.optimum)}</p>
              {#if example.note}<p class="muted small">{example.note}</p>{/if}
            </th>
            <td>the paper</td>
            <td class="number">{example.objective}</td>
            <td class="number">{formatError(printedError)}</td>
            <td class="number">{example.iterations}</td>
            <td class="number">{example.seconds} s</td>
            <td>as printed</td>
          </tr>
          {#each runs as { run, error } (run.id)}
            <tr>
              <td><RunLink run={run.id}>{run.method}</RunLink></td>
              <td class="number">{formatNumber(run.objective)}</td>
              <td class="number">{formatError(error)}</td>
              <td class="number">{formatNumber(run.iterationCount)}</td>
              <td class="number">{formatDuration(run.totalMs)}</td>
              <td title={run.message}>
                <Badge of={run.status} />
                {#if run.verdict}<Badge of={run.verdict} status={run.status} />{/if}
              </td>
            </tr>
          {/each}
        </tbody>
      {/each}
    </table>
  </Scroller>
</div>

<style>
  tbody + tbody {
    border-top: 1px solid var(--border);
  }

  tbody th {
    width: 30%;
    border-bottom: 0;
    vertical-align: top;
  }

  tbody th p {
    font-weight: 400;
  }

  td {
    border-bottom: 0;
    vertical-align: top;
    white-space: nowrap;
  }

  .printed td {
    color: var(--text-muted);
  }
</style>
