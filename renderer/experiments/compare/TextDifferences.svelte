<!-- @component What changed from one text to another, line by line. -->
<script lang="ts">
  import {
    counterparts,
    foldUnchanged,
    lineDifferences,
    splitAtChange,
  } from "../../../solver/views/experiments/text-differences.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import Scroller from "../common/Scroller.svelte";

  let { before, after }: { before: string; after: string } = $props();

  const SIGNS = { same: "", removed: "−", added: "+" };
  const MOST_LINES = 5000;
  const lines = $derived(lineDifferences(before, after));
  const differs = $derived(lines.some((line) => line.kind !== "same"));
  const others = $derived(counterparts(lines));
  let unfolded = $state(false);
  const shown = $derived(unfolded || !differs ? lines : foldUnchanged(lines));
</script>

<Scroller label="Differences of the texts">
  <table class="mono">
    <tbody>
      {#each shown.slice(0, MOST_LINES) as line, position (position)}
        {#if line.kind === "gap"}
          <tr class="gap">
            <td colspan="4">
              <button type="button" class="quiet" onclick={() => (unfolded = true)}>
                Show {formatCount(line.count, "unchanged line")}
              </button>
            </td>
          </tr>
        {:else}
          {@const [start, own, end] = splitAtChange(line.text, others.get(line) ?? line.text)}
          <tr class={line.kind}>
            <td class="number muted">{line.before}</td>
            <td class="number muted">{line.after}</td>
            <td class="sign">{SIGNS[line.kind]}</td>
            <td class="text">{start}<mark>{own}</mark>{end}</td>
          </tr>
        {/if}
      {/each}
      {#if shown.length > MOST_LINES}
        <tr class="gap">
          <td colspan="4" class="muted">and {formatCount(shown.length - MOST_LINES, "more line")}</td>
        </tr>
      {/if}
    </tbody>
  </table>
</Scroller>

<style>
  td {
    padding: 1px 6px;
    border: 0;
    vertical-align: top;
  }

  .number,
  .sign {
    width: 1%;
    user-select: none;
  }

  .number {
    min-width: 32px;
  }

  .text {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  .removed {
    background: var(--bad-soft);
  }

  .added {
    background: var(--good-soft);
  }

  mark {
    border-radius: 2px;
    background: color-mix(in srgb, var(--good) 28%, transparent);
    color: inherit;
  }

  .removed mark {
    background: color-mix(in srgb, var(--bad) 28%, transparent);
  }

  .gap {
    background: var(--surface-sunken);
  }

  .gap button {
    min-height: 24px;
  }
</style>
