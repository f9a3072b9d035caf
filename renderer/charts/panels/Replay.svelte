<!-- @component A constraint as it was at each iteration. -->
<script lang="ts">
  import { Pause, Play } from "lucide";
  import type { Subject } from "../../../solver/views/inspect/types.ts";
  import { formatNumber, formatResidual } from "../../../solver/numeric/format.ts";
  import type { Result } from "../../../solver/result.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import Awaited from "./Awaited.svelte";
  import ConstraintFigure from "./ConstraintFigure.svelte";
  import ConstraintPicker from "./ConstraintPicker.svelte";
  import { Inspection } from "./inspection.svelte.ts";
  import { chosenOf } from "./summaries.ts";

  interface Props {
    subject: Subject;
    result: Result;
    /** Counted from 1. */
    iteration: number;
    onchoose: (iteration: number) => void;
  }

  const { subject, result, iteration, onchoose }: Props = $props();
  const WHOLE_REPLAY_MS = 8000;

  let choice = $state<number | null>(null);
  let isPlaying = $state(false);
  const count = $derived(result.iterations.length);
  const { objective, violation } = $derived(result.iterations[iteration - 1]);
  const overview = new Inspection(() => ({ request: { ...subject, kind: "overview" as const }, subject, result }));
  const indexed = $derived(overview.shown?.answer.filter(({ axes }) => axes.length > 0) ?? []);
  const chosen = $derived(chosenOf(indexed, choice, result));

  $effect(() => {
    if (!isPlaying) return;
    const step = (): unknown => (iteration < count ? onchoose(iteration + 1) : (isPlaying = false));
    const timer = setInterval(step, Math.min(600, Math.max(50, WHOLE_REPLAY_MS / count)));
    return () => clearInterval(timer);
  });

  function togglePlay(): void {
    isPlaying = !isPlaying;
    if (isPlaying && iteration === count) onchoose(1);
  }
</script>

{#if !overview.shown}
  <Awaited fault={overview.fault} />
{:else if chosen}
  {@const { shown } = overview}
  <div class="row controls">
    <IconButton
      icon={isPlaying ? Pause : Play}
      label={isPlaying ? "Pause" : "Replay"}
      disabled={count < 2}
      onclick={togglePlay}
    />
    <input
      type="range"
      aria-label="Iteration"
      min="1"
      max={count}
      value={iteration}
      disabled={count < 2}
      oninput={({ currentTarget }) => onchoose(currentTarget.valueAsNumber)}
    />
    <span class="muted small number">
      {iteration} of {count}: f = {formatNumber(objective, 7)}, violation {formatResidual(violation)}
    </span>
  </div>
  {#if indexed.length > 1}
    <ConstraintPicker choices={indexed} {chosen} onchoose={(constraint) => (choice = constraint)} />
  {/if}
  {#key `${chosen.constraint} ${chosen.axes.length}`}
    <ConstraintFigure
      subject={shown.subject}
      result={shown.result}
      constraint={chosen.constraint}
      iteration={Math.min(iteration, shown.result.iterations.length)}
    />
  {/key}
{/if}

<style>
  .controls {
    flex-wrap: wrap;
  }

  input {
    flex: 1 1 140px;
  }

  /* Of one width, so that the slider does not shift under the pointer. */
  span {
    width: 46ch;
    max-width: 100%;
    text-align: left;
  }
</style>
