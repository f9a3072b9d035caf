<!-- @component A table of text that scrolls within its box. A long one grows on request. -->
<script lang="ts">
  import type { TextTable } from "../../solver/views/report/diagnosis.ts";
  import { keyboardScrollable } from "../ui/scrolling.ts";

  let { table }: { table: TextTable } = $props();

  const PAGE = 100;
  let limit = $state(PAGE);
</script>

<div role="group" aria-label={table.title} {@attach keyboardScrollable}>
  <table aria-label={table.title}>
    <thead>
      <tr>
        {#each table.columns as { heading, numeric }, column (column)}<th scope="col" class:number={numeric}>
            {heading}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table.rows.slice(0, limit) as row, position (position)}
        <tr>
          {#each row as cell, column (column)}<td class:number={table.columns[column].numeric}>{cell}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if table.rows.length > limit}
    <button type="button" class="quiet" onclick={() => (limit *= 5)}>Show more of the {table.rows.length} rows</button>
  {/if}
</div>

<style>
  div {
    max-height: 340px;
    overflow: auto;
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

  button {
    width: 100%;
  }
</style>
