<script lang="ts">
  import { Copy, Play, SearchX } from "lucide";
  import { onMount } from "svelte";
  import type { Example } from "../../main/api/contract.ts";
  import { analyseText } from "../editor/analyser.ts";
  import SourceText from "../editor/SourceText.svelte";
  import Typeset from "../editor/Typeset.svelte";
  import { openExample } from "../library/actions.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import Icon from "../ui/Icon.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import ExampleCard from "./ExampleCard.svelte";
  import { groupExamples, listExamples } from "./examples.ts";

  let examples = $state.raw<readonly Example[]>();
  let search = $state("");
  let picked = $state.raw<Example>();
  const groups = $derived(groupExamples(examples ?? [], search));
  const found = $derived(groups.flatMap(([, members]) => members));
  const selected = $derived(picked && found.includes(picked) ? picked : found.at(0));

  onMount(async () => (examples = await attempt(listExamples)));
</script>

<div class="gallery">
  <div class="cards stack">
    <div class="row">
      <div class="spacer">
        <h1>Gallery</h1>
        <p class="muted">Each example opens as a copy to change.</p>
      </div>
      <input type="search" aria-label="Search the gallery" placeholder="Search" bind:value={search} />
    </div>
    {#each groups as [group, members] (group)}
      <section aria-label={group}>
        <h2 class="muted">{group}</h2>
        <div class="grid">
          {#each members as example (example.file)}
            <ExampleCard {example} compact selected={example === selected} onselect={() => (picked = example)} />
          {/each}
        </div>
      </section>
    {/each}
    {#if examples && !selected}
      <EmptyState icon={SearchX} title="No example matches">Try a word such as filter, robust or where.</EmptyState>
    {/if}
  </div>
  {#if selected}
    <aside class="stack" aria-label="Example">
      <h2>{selected.title}</h2>
      <p class="muted">{selected.summary}</p>
      <div class="row">
        <button type="button" class="primary" onclick={() => openExample(selected, { solve: true })}>
          <Icon icon={Play} size={13} />Open and solve
        </button>
        <button type="button" onclick={() => openExample(selected)}><Icon icon={Copy} size={13} />Open a copy</button>
      </div>
      {#await analyseText(selected.text, selected.data) then { outline }}
        {#if outline}<div class="typeset"><Typeset rows={outline.rows} /></div>{/if}
        <SourceText text={selected.text} />
      {/await}
    </aside>
  {/if}
</div>

<style>
  .gallery {
    display: flex;
    height: 100%;
  }

  .cards {
    flex: 1;
    gap: 20px;
    padding: 20px 24px 32px;
    overflow: auto;
  }

  section h2 {
    margin-bottom: 8px;
    font-size: 13px;
  }

  .grid {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
    gap: 10px;
  }

  aside {
    flex: none;
    width: clamp(410px, 38vw, 680px);
    padding: 22px 20px;
    overflow: auto;
    border-left: 1px solid var(--border);
    background: var(--surface);
  }

  .typeset {
    margin: 8px -14px 0;
  }
</style>
