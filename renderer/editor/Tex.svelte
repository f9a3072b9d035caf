<script lang="ts">
  import "katex/dist/katex.min.css";

  let { tex }: { tex: string } = $props();

  const katex = import("katex");
  /** Equal text is no change, so only the formulas that were edited are set again. */
  const source = $derived(tex);

  // Unlike display mode, inline mode lets a long formula break after an operator. A lone 0 should not drop.
  function typeset(element: HTMLElement): void {
    const formula = `\\displaystyle ${source.replace(/(?<=\\[lg]e|=)(?= [\d.]+$)/, "\\nobreak")}`;
    void katex.then(({ render }) => render(formula, element, { strict: false, throwOnError: false }));
  }
</script>

<span {@attach typeset}></span>
