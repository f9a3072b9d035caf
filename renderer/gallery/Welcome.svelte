<!-- @component The workbench while the library is empty. An example is one click from solved. -->
<script lang="ts">
  import { FolderOpen, LayoutGrid, Plus } from "lucide";
  import { navigation } from "../frame/navigation.svelte.ts";
  import { chooseAndOpenFiles, newProblem, openExample } from "../library/actions.ts";
  import mark from "../theme/mark.svg";
  import Icon from "../ui/Icon.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import ExampleCard from "./ExampleCard.svelte";
  import { groupExamples, listExamples } from "./examples.ts";
</script>

<div class="welcome">
  <div class="page">
    <img src={mark} alt="" width="44" height="44" />
    <h1>Optimise under infinitely many constraints</h1>
    <p class="muted lead">
      Write a problem as it stands on paper: minimise <i>f</i>(<i>x</i>) subject to <i>g</i>(<i>x</i>, <i>y</i>) ≤ 0 for
      all
      <i>y</i> in <i>Y</i>. Forall solves it, and proves that the answer is feasible at every <i>y</i>.
    </p>
    <div class="row">
      <button type="button" class="primary" onclick={newProblem}><Icon icon={Plus} />New problem</button>
      <button type="button" onclick={chooseAndOpenFiles}><Icon icon={FolderOpen} />Open a file</button>
      <button type="button" onclick={() => navigation.show("gallery")}><Icon icon={LayoutGrid} />All examples</button>
    </div>
    <section aria-label="Examples to start with">
      <h2 class="muted">Or see one solved</h2>
      <div class="grid">
        {#await attempt(listExamples) then examples}
          {#each groupExamples(examples ?? []) as [group, [example]] (group)}
            <ExampleCard {example} onselect={() => openExample(example, { solve: true })} />
          {/each}
        {/await}
      </div>
    </section>
  </div>
</div>

<style>
  .welcome {
    flex: 1;
    overflow: auto;
    background: var(--background);
  }

  .page {
    display: grid;
    gap: 14px;
    max-width: 940px;
    margin: 0 auto;
    padding: max(32px, 18vh - 70px) 32px 32px;
  }

  h1 {
    font-size: 28px;
    letter-spacing: -0.025em;
    line-height: 1.2;
  }

  .lead {
    max-width: 620px;
    font-size: var(--text-large);
  }

  i {
    font-family: KaTeX_Math, serif;
    font-size: 1.1em;
  }

  .row button {
    min-height: 32px;
    padding: 0 14px;
  }

  h2 {
    margin: 22px 0 8px;
    font-size: 13px;
  }

  .grid {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 10px;
  }
</style>
