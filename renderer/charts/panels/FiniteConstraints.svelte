<!-- @component Constraints without an index are one number each. -->
<script lang="ts">
  import type { ConstraintSummary } from "../../../solver/views/inspect/types.ts";
  import { formatCount, formatNumber } from "../../../solver/numeric/format.ts";
  import type { Result } from "../../../solver/result.ts";
  import { highest, standingsAt } from "./summaries.ts";

  const { summaries, result }: { summaries: readonly ConstraintSummary[]; result: Result } = $props();
  const MOST_ROWS = 20;
  const standing = $derived(standingsAt(result));
</script>

<table>
  <caption>
    Constraints without an index
    {#if summaries.length > MOST_ROWS}
      <span class="muted">(the {MOST_ROWS} highest of {formatCount(summaries.length, "constraint")})</span>
    {/if}
  </caption>
  <thead><tr><th>Constraint</th><th class="number">g</th><th>Must be</th><th>Standing</th></tr></thead>
  <tbody>
    {#each highest(summaries, MOST_ROWS) as summary (summary.constraint)}
      <tr>
        <td>{summary.label}</td>
        <td class="number">{formatNumber(summary.worst.value, 6)}</td>
        <td>{summary.equality ? "0" : "at most 0"}</td>
        <td data-standing={standing(summary)}>{standing(summary)}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  caption {
    font-weight: 600;
    text-align: left;
  }

  caption span {
    font-weight: 400;
  }

  thead th {
    position: static;
  }

  [data-standing="violated"],
  [data-standing="undefined"] {
    color: var(--bad);
    font-weight: 600;
  }
</style>
