<script lang="ts">
  import { ArrowRight } from "lucide";
  import type { Run } from "../../../main/api/contract.ts";
  import SourceText from "../../editor/SourceText.svelte";
  import Icon from "../../ui/Icon.svelte";
  import { legendLabel } from "./overlays.ts";
  import { firstWithText, nameTexts } from "./side-by-side.ts";
  import TextDifferences from "./TextDifferences.svelte";

  let { runs }: { runs: readonly Run[] } = $props();

  const distinct = $derived([...new Set(firstWithText(runs))]);
  const names = $derived(nameTexts(runs));
  let before = $derived(distinct[0]);
  let after = $derived(distinct.at(1) ?? distinct[0]);
</script>

{#snippet entries()}
  {#each distinct as position (position)}
    <option value={position}>{names[position]}, in run {legendLabel(runs[position], position)}</option>
  {/each}
{/snippet}

<div class="stack">
  {#if distinct.length === 1}
    <p class="muted">All these runs solved the same text{runs[0].revision ? `, ${names[0]}` : ""}.</p>
    <SourceText text={runs[0].request.text} />
  {:else}
    <div class="row">
      <select aria-label="From the text" bind:value={before}>{@render entries()}</select>
      <Icon icon={ArrowRight} />
      <select aria-label="To the text" bind:value={after}>{@render entries()}</select>
    </div>
    <TextDifferences before={runs[before].request.text} after={runs[after].request.text} />
  {/if}
</div>
