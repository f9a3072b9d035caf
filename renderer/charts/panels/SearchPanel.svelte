<!-- @component How a global search closed in and, for two variables, the boxes that it ruled out. -->
<script lang="ts">
  import type { Result } from "../../../solver/result.ts";
  import { chartAxis } from "../../../solver/views/charts/constraints.ts";
  import {
    optimumMarks,
    RULED_OUT_CAPTION,
    RULED_OUT_TITLE,
    searchCharts,
    searchedPlane,
  } from "../../../solver/views/charts/search.ts";
  import type { View } from "../../../solver/views/charts/types.ts";
  import type { Subject } from "../../../solver/views/inspect/types.ts";
  import { describeSearchEffort } from "../../../solver/views/report/search.ts";
  import { rangesOf } from "../constraint-series.ts";
  import LineChart from "../LineChart.svelte";
  import { regionBackdrop } from "../region.ts";
  import { withRuledOut } from "../ruled-out.ts";
  import Awaited from "./Awaited.svelte";
  import { Inspection } from "./inspection.svelte.ts";

  const { subject, result }: { subject: Subject; result: Result } = $props();

  let zoom = $state.raw<View | null>(null);
  const searched = $derived(searchedPlane(result));
  const region = new Inspection(
    () =>
      searched && {
        request: { ...subject, kind: "region" as const, plane: searched.plane, view: rangesOf(zoom) ?? searched.view },
        searched,
        result,
      },
  );
</script>

<div class="stack">
  <p class="muted">{describeSearchEffort(result)}</p>
  <div class="courses">
    {#each searchCharts(result.search?.trace ?? []) as chart (chart.title)}<LineChart {...chart} height={190} />{/each}
  </div>
  {#if searched && region.shown}
    {@const { answer, searched: shown, result: run } = region.shown}
    <LineChart
      title={RULED_OUT_TITLE}
      x={chartAxis({ ...answer.horizontal, range: shown.view[0] })}
      y={chartAxis({ ...answer.vertical, range: shown.view[1] })}
      series={optimumMarks(run.status, answer.point, shown.fromStart)}
      backdrop={withRuledOut(regionBackdrop({ ...answer, contours: [] }), run.search?.ruledOut?.boxes ?? [])}
      height={360}
      onview={(inSight) => (zoom = inSight)}
    />
    <p class="muted small">{RULED_OUT_CAPTION}</p>
  {:else if searched}
    <Awaited fault={region.fault} height={388} />
  {/if}
</div>

<style>
  .courses {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(260px, 100%), 1fr));
    gap: 8px 16px;
  }

  .courses:empty {
    display: none;
  }
</style>
