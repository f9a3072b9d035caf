<!-- @component The language in short. It lies over the right of the window, so one can type with it open. -->
<script lang="ts">
  import { X } from "lucide";
  import SourceText from "../editor/SourceText.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import { keyboardScrollable } from "../ui/scrolling.ts";
  import { searchReference } from "./reference.ts";

  let { onclose }: { onclose: () => void } = $props();

  let search = $state("");
  let panel: HTMLElement;
  const topics = $derived(searchReference(search));

  function borrowFocus(field: HTMLElement): () => void {
    const owner = document.activeElement;
    field.focus();
    return () => {
      if (owner instanceof HTMLElement && document.activeElement === document.body) owner.focus();
    };
  }

  function onkeydown({ key, target }: KeyboardEvent): void {
    if (key === "Escape" && target instanceof Node && panel.contains(target)) onclose();
  }
</script>

<svelte:window {onkeydown} />

<aside aria-label="Language reference" bind:this={panel}>
  <div class="row heading">
    <h2 class="spacer">The language</h2>
    <input
      type="search"
      aria-label="Search the reference"
      placeholder="Search"
      bind:value={search}
      {@attach borrowFocus}
    />
    <IconButton icon={X} label="Close the reference" onclick={onclose} />
  </div>
  <div class="topics" role="group" aria-label="Topics" {@attach keyboardScrollable}>
    <div>
      {#each topics as [topic, entries] (topic)}
        <h3>{topic}</h3>
        <dl class:short={topic === "Functions" || topic === "Constants"}>
          {#each entries as [code, meaning] (code)}
            <dt><SourceText text={code} bare /></dt>
            <dd class="muted small">{meaning}</dd>
          {/each}
        </dl>
      {:else}
        <p class="muted">Nothing in the reference holds “{search}”.</p>
      {/each}
    </div>
  </div>
</aside>

<style>
  aside {
    position: absolute;
    z-index: 10;
    inset: 52px 10px 10px auto;
    display: flex;
    flex-direction: column;
    width: 420px;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }

  .heading {
    flex: none;
    height: 44px;
    padding: 0 10px 0 18px;
    border-bottom: 1px solid var(--border);
  }

  .topics {
    padding: 0 18px 18px;
    overflow: auto;
  }

  h3,
  p {
    margin: 16px 0 6px;
    overflow-wrap: anywhere;
  }

  dd {
    margin-bottom: 7px;
  }

  .short {
    display: grid;
    grid-template-columns: 140px 1fr;
    align-items: baseline;
    column-gap: 10px;
  }

  .short dd {
    margin-bottom: 3px;
  }
</style>
