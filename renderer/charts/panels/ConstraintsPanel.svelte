<script lang="ts">
  import { untrack } from "svelte";
  import type { Subject } from "../../../solver/views/inspect/types.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import type { Result } from "../../../solver/result.ts";
  import LineChart from "../LineChart.svelte";
  import Awaited from "./Awaited.svelte";
  import ConstraintFigure from "./ConstraintFigure.svelte";
  import ConstraintPicker from "./ConstraintPicker.svelte";
  import FiniteConstraints from "./FiniteConstraints.svelte";
  import { Inspection } from "./inspection.svelte.ts";
  import { chosenOf, standingSeries } from "./summaries.ts";

  const { subject, result }: { subject: Subject; result: Result } = $props();
  /** With more constraints than this over an index, one is drawn at a time. */
  const MOST_FIGURES = 4;
  const FEWEST_IN_CHART = 7;

  let choice = $state<number | null>(null);
  /** A constraint that was asked for by its number, where the overview has only a sample. */
  let including = $state.raw<number[]>([]);
  const asked = $derived({ request: { ...subject, kind: "overview" as const, including }, subject, result });
  const overview = new Inspection((): typeof asked | null => {
    const now = asked;
    return untrack(() => isListed && !showsHeights) ? null : now;
  });
  const summaries = $derived(overview.shown?.answer ?? []);
  const indexed = $derived(summaries.filter(({ axes }) => axes.length > 0));
  const finite = $derived(summaries.filter(({ axes }) => axes.length === 0));
  /** Whether the overview is of the same constraints, as it stays under most sliders. The figures then need not wait for it. */
  const isListed = $derived(
    overview.shown?.subject.text === subject.text &&
      String(overview.shown.result.constraints) === String(result.constraints),
  );
  /** Where each constraint has a figure, the overview only lists them, and a new answer needs no new one. */
  const showsHeights = $derived(finite.length > 0 || indexed.length > MOST_FIGURES);
  const pictured = $derived(isListed || !overview.shown ? { subject, result } : overview.shown);
  // By themselves, so that an overview that changes neither asks for no figure anew.
  const picturedSubject = $derived(pictured.subject);
  const picturedResult = $derived(pictured.result);

  function goTo({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    if (currentTarget.value === "" || !currentTarget.reportValidity()) return;
    choice = currentTarget.valueAsNumber - 1;
    including = [choice];
  }
</script>

{#if !overview.shown}
  <Awaited fault={overview.fault} />
{:else}
  {@const { shown } = overview}
  {@const chosen = indexed.length > MOST_FIGURES ? chosenOf(indexed, choice, shown.result) : undefined}
  {@const count = shown.result.constraints.length}
  {@const isSample = count > summaries.length}
  <div class="stack">
    {#if isSample}
      <label class="row small">
        <span class="muted">These are {summaries.length} of {formatCount(count, "constraint")}. Show number</span>
        <input type="number" min="1" max={count} onchange={goTo} />
      </label>
    {/if}
    {#if summaries.length === 0}
      <p class="muted">This problem has no constraints. Add one, such as <code>x*y &lt;= 1 for y in [0, 1]</code>.</p>
    {/if}
    {#if chosen}
      <ConstraintPicker choices={indexed} {chosen} onchoose={(constraint) => (choice = constraint)} />
    {/if}
    {#each chosen ? [chosen] : indexed as { constraint, axes } (`${constraint} ${axes.length}`)}
      <ConstraintFigure subject={picturedSubject} result={picturedResult} {constraint} />
    {/each}
    {#if chosen || summaries.length >= FEWEST_IN_CHART}
      {@const series = standingSeries(summaries, shown.result)}
      <LineChart
        title="{isSample ? 'A sample of the constraints, each' : 'Every constraint'} at its highest"
        {series}
        x={{ label: "constraint", integer: true }}
        y={{ label: "largest g" }}
        reference={0}
        height={190}
        empty="No constraint has a value at this point."
        onpick={chosen && ((which, point) => (choice = series[which].x[point] - 1))}
      />
    {/if}
    {#if finite.length > 0}<FiniteConstraints summaries={finite} result={shown.result} />{/if}
  </div>
{/if}
