<script lang="ts">
  import type { ConstraintPicture } from "../../../solver/views/inspect/types.ts";
  import { constraintsToDraw, subjectOf } from "../../../solver/views/report/subject.ts";
  import { inspect } from "../../api/inspect.ts";
  import { CONSTRAINT_LABEL } from "../../../solver/views/charts/constraints.ts";
  import LineChart from "../../charts/LineChart.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { messageOf } from "../../ui/toasts.svelte.ts";
  import Pager from "../common/Pager.svelte";
  import { Query } from "../common/query.svelte.ts";
  import ChartGrid from "./ChartGrid.svelte";
  import { overlayConstraints, type Entrant } from "./overlays.ts";

  let { entrants }: { entrants: readonly Entrant[] } = $props();

  type Pictured = Entrant & { pictures: readonly ConstraintPicture[]; fault?: string };

  /** One run after another, which leaves the browser's few connections to the rest of the window. */
  async function picture(wanted: readonly Entrant[]): Promise<Pictured[]> {
    const pictured: Pictured[] = [];
    for (const entrant of wanted) {
      const { result, request } = entrant.run;
      if (result === null) continue;
      try {
        const pictures = await inspect({
          kind: "constraints",
          ...subjectOf(request.text, result),
          constraints: constraintsToDraw(result),
          plane: null,
        });
        pictured.push({ ...entrant, pictures });
      } catch (error) {
        pictured.push({ ...entrant, pictures: [], fault: messageOf(error) });
      }
    }
    return pictured;
  }

  const PAGE_SIZE = 6;
  let page = $state(0);
  const query = new Query(() => entrants, picture, { followsHistory: false });
  const charts = $derived(overlayConstraints(query.value ?? []));
</script>

<div class="stack" aria-busy={query.loading}>
  {#each query.value ?? [] as { position, fault } (position)}
    {#if fault}<Notice tone="warn">Run {position + 1} cannot be drawn. {fault}</Notice>{/if}
  {/each}
  {#if query.value === undefined}
    <p class="muted">Drawing…</p>
  {:else if charts.length === 0}
    <Notice tone="info">None of these runs has an answer with a constraint over an index set.</Notice>
  {/if}
  <ChartGrid>
    {#each charts.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as chart (chart.title)}
      <div class="card"><LineChart {...chart} y={{ label: CONSTRAINT_LABEL }} reference={0} height={280} /></div>
    {/each}
  </ChartGrid>
  <Pager bind:page size={PAGE_SIZE} total={charts.length} />
</div>
