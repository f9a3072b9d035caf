<script lang="ts">
  import { formatCount } from "../../solver/numeric/format.ts";
  import { preferences } from "../api/preferences.svelte.ts";
  import type { Outline } from "../editor/analysis.ts";
  import Typeset from "../editor/Typeset.svelte";
  import PaneHeading from "../ui/PaneHeading.svelte";

  /** A stale outline is that of an earlier text, since the present one has errors. */
  let { outline, stale }: { outline: Outline | undefined; stale: boolean } = $props();

  const open = $derived(preferences.get("typeset.shown", true));
</script>

{#if outline && outline.rows.length > 0}
  <section aria-label="Typeset problem" class:open class:stale>
    <PaneHeading title="Typeset" {open} ontoggle={() => preferences.set("typeset.shown", !open)}>
      <span class="muted small truncate">
        {#if stale}
          as it last stood without errors
        {:else}
          {formatCount(outline.variables, "variable")}
          {#if outline.constraints > 0}· {formatCount(outline.constraints, "constraint")}{/if}
        {/if}
      </span>
    </PaneHeading>
    {#if open}<Typeset rows={outline.rows} />{/if}
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    min-width: 0;
    max-height: 40%;
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
    /* Or each move of a slider would paint every formula again. */
    contain: layout paint;
  }

  .stale {
    color: var(--text-muted);
  }

  @container source (min-width: 900px) {
    section {
      max-height: none;
      border-top: 0;
      border-left: 1px solid var(--border);
    }

    .open {
      width: 45%;
    }

    section:not(.open) .small {
      display: none;
    }
  }
</style>
