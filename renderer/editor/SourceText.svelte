<!-- @component A problem's text, highlighted and not to be edited. -->
<script lang="ts">
  import { highlightedPieces } from "./highlighting.ts";

  let { text, bare = false }: { text: string; bare?: boolean } = $props();
</script>

<pre class:bare>{#each highlightedPieces(text.trimEnd()) as piece, position (position)}<span class={piece.style}
      >{piece.text}</span
    >{/each}</pre>

<style>
  pre {
    line-height: 1.65;
    overflow-wrap: anywhere;
    text-indent: 2ch hanging each-line;
    white-space: pre-wrap;
  }

  pre:not(.bare) {
    padding: 10px 12px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-sunken);
  }
</style>
