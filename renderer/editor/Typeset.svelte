<!-- @component A problem as it would stand in a paper. -->
<script lang="ts">
  import { keyboardScrollable } from "../ui/scrolling.ts";
  import type { Outline } from "./analysis.ts";
  import Tex from "./Tex.svelte";

  let { rows }: { rows: Outline["rows"] } = $props();

  /** Rows are set a few at a time, so that a long problem never holds up a keystroke. */
  const ROWS_A_FRAME = 8;
  let ready = $state(ROWS_A_FRAME);

  $effect(() => {
    if (ready >= rows.length) return;
    const timer = setTimeout(() => (ready += ROWS_A_FRAME), 30);
    return () => clearTimeout(timer);
  });
</script>

<div class="sheet" role="group" aria-label="The problem in mathematical notation" {@attach keyboardScrollable}>
  <div class="rows">
    {#each rows.slice(0, ready) as { lead, tex, condition, label }, position (position)}
      <div>
        {#if lead}<Tex tex={lead} />{/if}
      </div>
      <div class="statement">
        <Tex {tex} />
        {#if condition || label}
          <span class="statement tail">
            {#if condition}<Tex tex={condition} />{/if}
            {#if label}<span class="label muted truncate">({label})</span>{/if}
          </span>
        {/if}
      </div>
    {/each}
  </div>
</div>

<style>
  .sheet {
    position: relative;
    overflow: auto;
  }

  .rows {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    align-items: baseline;
    gap: 6px 14px;
    padding: 4px 14px 14px;
    font-size: 12.5px;
  }

  .statement {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 2px 18px;
  }

  .tail {
    flex: auto;
    min-width: 0;
  }

  .label {
    margin-left: auto;
    font:
      13px KaTeX_Main,
      serif;
  }
</style>
