<!-- @component A table of text that scrolls within its box. Of a long one, only the rows in sight are drawn. -->
<script lang="ts">
  import type { LongTable } from "../../solver/views/report/diagnosis.ts";
  import { keyboardScrollable } from "../ui/scrolling.ts";

  let { table }: { table: LongTable } = $props();

  const MOST_DRAWN = 120;
  /** In pixels. */
  const ROW_HEIGHT = 27;
  /** Browsers lay out nothing much taller, in pixels. Past it, scrolling passes rows faster. */
  const TALLEST = 1e7;

  let scrolled = $state(0);
  const count = $derived(table.rows.length);
  const hidden = $derived(Math.max(0, count - MOST_DRAWN));
  const pitch = $derived(Math.min(ROW_HEIGHT, TALLEST / count));
  const first = $derived(Math.max(0, Math.min(hidden, Math.floor((scrolled - (MOST_DRAWN / 2) * ROW_HEIGHT) / pitch))));
</script>

{#snippet room(rows: number)}
  {#if rows > 0}<tr aria-hidden="true" style:height="{rows * pitch}px"></tr>{/if}
{/snippet}

<div
  role="group"
  aria-label={table.title}
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
  {@attach keyboardScrollable}
>
  <table aria-label={table.title} aria-rowcount={count + 1} class:long={hidden > 0} style:--row="{ROW_HEIGHT}px">
    <thead>
      <tr>
        {#each table.columns as { heading, numeric }, column (column)}<th scope="col" class:number={numeric}>
            {heading}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {@render room(first)}
      {#each table.rows.slice(first, first + MOST_DRAWN) as row, position (first + position)}
        <tr aria-rowindex={first + position + 2}>
          {#each row as cell, column (column)}<td class:number={table.columns[column].numeric}>{cell}</td>{/each}
        </tr>
      {/each}
      {@render room(hidden - first)}
    </tbody>
  </table>
</div>

<style>
  div {
    max-height: 340px;
    overflow: auto;
    overflow-anchor: none;
  }

  td,
  th {
    padding-inline: 7px;
    font-size: 12.5px;
  }

  :is(td, th):first-child {
    padding-left: 0;
  }

  :is(td, th):last-child {
    padding-right: 0;
  }

  .long td {
    height: var(--row);
    padding-block: 0;
    white-space: nowrap;
  }
</style>
