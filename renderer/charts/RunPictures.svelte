<!-- @component Every picture of one result. Replace `result` and they follow, keeping their zoom and choices. -->
<script lang="ts">
  import { subjectOf } from "../../solver/views/report/subject.ts";
  import { flattenVariables } from "../../solver/views/report/variables.ts";
  import type { Result } from "../../solver/result.ts";
  import Tabs from "../ui/Tabs.svelte";
  import ConstraintsPanel from "./panels/ConstraintsPanel.svelte";
  import ConvergencePanel from "./panels/ConvergencePanel.svelte";
  import PlotPanel from "./panels/PlotPanel.svelte";
  import RegionPanel from "./panels/RegionPanel.svelte";

  interface Props {
    /** The text that was solved. */
    text: string;
    result: Result;
    /** Typed plots are remembered under it. */
    problemKey: string;
  }

  const { text, result, problemKey }: Props = $props();

  let selected = $state("constraints");
  const subject = $derived(subjectOf(text, result));
  const size = $derived(flattenVariables(result.variables).length);
  const tabs = $derived([
    { id: "constraints", label: "Constraints" },
    { id: "convergence", label: "Convergence" },
    { id: "plot", label: "Plot" },
    ...(size >= 2 ? [{ id: "region", label: "Region" }] : []),
  ]);
</script>

<section aria-label="Pictures">
  <Tabs label="Pictures" {tabs} bind:selected>
    {#snippet children(shown)}
      {#key problemKey}
        {#if shown === "constraints"}
          <ConstraintsPanel {subject} {result} />
        {:else if shown === "convergence"}
          <ConvergencePanel {subject} {result} />
        {:else if shown === "plot"}
          <PlotPanel {subject} {problemKey} />
        {:else}
          <RegionPanel {subject} {result} />
        {/if}
      {/key}
    {/snippet}
  </Tabs>
</section>
