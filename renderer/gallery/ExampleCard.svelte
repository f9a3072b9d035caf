<script lang="ts">
  import { Play } from "lucide";
  import type { Example } from "../../main/api/contract.ts";
  import { openExample } from "../library/actions.ts";
  import Icon from "../ui/Icon.svelte";

  interface Props {
    example: Example;
    selected?: boolean;
    /** Among many cards, an icon stands for Solve. */
    compact?: boolean;
    onselect: () => void;
  }

  let { example, selected, compact = false, onselect }: Props = $props();
</script>

<article class="card" class:selected aria-label={example.title}>
  <h3><button type="button" class="title" aria-current={selected} onclick={onselect}>{example.title}</button></h3>
  <p class="muted small">{example.summary}</p>
  <button
    type="button"
    class="solve"
    class:compact
    title="Open a copy and solve it"
    aria-label="Solve {example.title}"
    onclick={() => openExample(example, { solve: true })}
  >
    <Icon icon={Play} size={12} />{compact ? "" : "Solve"}
  </button>
</article>

<style>
  article {
    position: relative;
    display: grid;
    grid-template: auto 1fr / minmax(0, 1fr) auto;
    align-items: start;
    gap: 3px 8px;
    padding: 10px 10px 12px 14px;
  }

  article:hover {
    border-color: var(--border-strong);
  }

  article.selected {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }

  .title,
  .title:hover:enabled {
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 600;
    line-height: 1.35;
    text-align: left;
    white-space: normal;
  }

  /* The whole card answers to a click. */
  .title::after {
    position: absolute;
    inset: 0;
    content: "";
  }

  p {
    grid-area: 2 / 1 / 3 / 3;
  }

  .solve {
    position: relative;
    gap: 4px;
    min-height: 24px;
    padding: 0 8px;
    border-color: transparent;
    background: var(--accent-soft);
    color: var(--accent);
    font-size: var(--text-small);
  }

  .compact {
    width: 26px;
    padding: 0;
  }

  .solve:hover:enabled {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
