<!-- @component Every picture of one result. Replace `result` and they follow, keeping their zoom and choices. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { FIGURE_GROUPS } from "../../solver/views/charts/types.ts";
  import { hasSearched } from "../../solver/views/report/search.ts";
  import { subjectOf } from "../../solver/views/report/subject.ts";
  import { countScalars } from "../../solver/views/report/variables.ts";
  import type { Result } from "../../solver/result.ts";
  import Tabs from "../ui/Tabs.svelte";
  import Awaited from "./panels/Awaited.svelte";
  import ConstraintsPanel from "./panels/ConstraintsPanel.svelte";
  import ConvergencePanel from "./panels/ConvergencePanel.svelte";
  import FiguresPanel from "./panels/FiguresPanel.svelte";
  import { Inspection } from "./panels/inspection.svelte.ts";
  import PlotPanel from "./panels/PlotPanel.svelte";
  import RegionPanel from "./panels/RegionPanel.svelte";
  import SearchPanel from "./panels/SearchPanel.svelte";

  interface Props {
    /** The text that was solved. */
    text: string;
    result: Result;
    /** Typed plots are remembered under it. */
    problemKey: string;
  }

  const { text, result, problemKey }: Props = $props();

  /** Until the user chooses, the first tab is shown. */
  let selected = $state("");
  const subject = $derived(subjectOf(text, result));
  const size = $derived(countScalars(result.blocks));
  /** The form belongs to the text, so a slider's new result does not ask for it again. */
  const solvedText = $derived(text);
  const offered = new Inspection(() => {
    const first = untrack(() => subject);
    return { request: { ...first, text: solvedText, kind: "figures" as const }, subject: first };
  });
  const groups = $derived([...new Set(offered.shown?.answer.map(({ group }) => group))]);
  const tabs = $derived([
    ...groups.map((id) => ({ id, label: FIGURE_GROUPS[id] })),
    { id: "constraints", label: "Constraints" },
    { id: "convergence", label: "Convergence" },
    { id: "plot", label: "Plot" },
    ...(size >= 2 ? [{ id: "region", label: "Region" }] : []),
    ...(hasSearched(result) ? [{ id: "search", label: "Search" }] : []),
  ]);
</script>

<section aria-label="Pictures">
  {#if !offered.shown && !offered.fault}
    <Awaited fault={null} />
  {:else}
    <Tabs label="Pictures" {tabs} bind:selected>
      {#snippet children(shown)}
        {#key problemKey}
          {#if shown === "constraints"}
            <ConstraintsPanel {subject} {result} />
          {:else if shown === "convergence"}
            <ConvergencePanel {subject} {result} />
          {:else if shown === "plot"}
            <PlotPanel {subject} {problemKey} />
          {:else if shown === "region"}
            <RegionPanel {subject} {result} />
          {:else if shown === "search"}
            <SearchPanel {subject} {result} />
          {:else if offered.shown}
            {#key shown}<FiguresPanel {subject} group={shown} known={offered.shown} />{/key}
          {/if}
        {/key}
      {/snippet}
    </Tabs>
  {/if}
</section>
