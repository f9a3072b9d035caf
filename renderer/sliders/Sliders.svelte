<!-- @component A slider for each scalar parameter. Moving one solves again, as a preview. -->
<script lang="ts">
  import { formatTensor } from "../../solver/numeric/format.ts";
  import { preferences } from "../api/preferences.svelte.ts";
  import PaneHeading from "../ui/PaneHeading.svelte";
  import type { OpenProblem } from "../workbench/open-problem.svelte.ts";
  import Slider from "./Slider.svelte";
  import { writeParameters } from "./write-back.ts";

  let { problem }: { problem: OpenProblem } = $props();

  const AT_FIRST = 30;
  let limit = $state(AT_FIRST);
  const { settings, solving } = $derived(problem);
  const open = $derived(preferences.get("sliders.shown", true));
  const sliders = $derived(problem.outline?.sliders ?? []);
  /** A run that was opened from the history may override a list, or a parameter that others decide. */
  const others = $derived([...settings.parameters].filter(([name]) => !sliders.some((slider) => slider.name === name)));
  const current = $derived(problem.outline?.text === problem.text ? problem.outline : undefined);

  function writeBack(): void {
    if (current) problem.text = writeParameters(current, settings.parameters);
  }

  function move(name: string, value: number): void {
    settings.parameters.set(name, value);
    solving.refreshPreview();
  }

  function reset(): void {
    settings.parameters.clear();
    if (solving.run?.request.text === problem.text && Object.keys(solving.run.overrides).length === 0)
      solving.discardPreview();
    else solving.refreshPreview();
  }
</script>

{#if sliders.length + others.length > 0}
  <section aria-label="Parameters">
    <PaneHeading title="Parameters" {open} ontoggle={() => preferences.set("sliders.shown", !open)}>
      {#if settings.parameters.size > 0}
        <button type="button" class="quiet small" disabled={!current} onclick={writeBack}> Write into the text </button>
        <button type="button" class="quiet small" title="Go back to the values in the text" onclick={reset}>
          Reset
        </button>
      {:else}
        <span class="muted small">drag to solve as you go</span>
      {/if}
    </PaneHeading>
    {#if open}
      <div class="sliders">
        {#each sliders.slice(0, limit) as { name, value: written, whole } (name)}
          {@const value = Number(settings.parameters.get(name) ?? written)}
          <Slider {name} {written} {value} {whole} onmove={(to) => move(name, to)} />
        {/each}
        {#if sliders.length > limit}
          <button type="button" class="quiet wide" onclick={() => (limit *= 4)}>
            Show more of the {sliders.length}
          </button>
        {/if}
        {#each others as [name, value] (name)}<span class="mono truncate wide">
            {name} = {formatTensor(value, 6)}
          </span>{/each}
      </div>
    {/if}
  </section>
{/if}

<style>
  section {
    flex: none;
    border-top: 1px solid var(--border);
  }

  .sliders {
    display: grid;
    grid-template-columns:
      fit-content(100px) minmax(78px, max-content) minmax(44px, max-content) minmax(40px, 1fr)
      minmax(44px, max-content);
    align-items: center;
    gap: 4px 6px;
    max-height: 20vh;
    padding: 1px 10px 10px 14px;
    overflow: auto;
    contain: layout paint;
  }

  .wide {
    grid-column: 1 / -1;
  }
</style>
