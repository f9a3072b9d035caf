<!-- @component A ring on the point that is read, and its values beside it, on the side that has more room. -->
<script lang="ts">
  import type { Readout } from "./scene.ts";

  const { readout, width, height }: { readout: Readout; width: number; height: number } = $props();
  const GAP = 12;
  const [left, top] = $derived(readout.pixel);
</script>

<div class="ring" style:left="{left}px" style:top="{top}px"></div>
<div
  class="box"
  style:left={left <= width / 2 ? `${left + GAP}px` : null}
  style:right={left > width / 2 ? `${width - left + GAP}px` : null}
  style:top={top <= height / 2 ? `${top + GAP / 2}px` : null}
  style:bottom={top > height / 2 ? `${height - top + GAP / 2}px` : null}
>
  {#each readout.lines as { text, colour }, position (position)}
    <div>
      {#if colour}<span class="swatch" style:background={colour}></span>{/if}{text}
    </div>
  {/each}
</div>

<style>
  .ring,
  .box {
    position: absolute;
    pointer-events: none;
  }

  .ring {
    width: 12px;
    height: 12px;
    margin: -6px;
    border: 1.5px solid var(--text);
    border-radius: 50%;
    box-shadow: 0 0 0 1.5px var(--surface);
  }

  .box {
    z-index: 2;
    padding: 4px 8px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
  }

  .swatch {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 2px;
  }
</style>
