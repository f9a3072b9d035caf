<script lang="ts">
  import type { ConstraintSummary } from "../../../solver/views/inspect/types.ts";
  import { formatResidual } from "../../../solver/numeric/format.ts";
  import { highest } from "./summaries.ts";

  interface Props {
    choices: readonly ConstraintSummary[];
    chosen: ConstraintSummary;
    onchoose: (constraint: number) => void;
  }

  const { choices, chosen, onchoose }: Props = $props();
  const MOST_CHOICES = 1000;
  const listed = $derived.by(() => {
    const most = highest(choices, MOST_CHOICES);
    return most.includes(chosen) ? most : [chosen, ...most];
  });
</script>

<label class="row">
  <span class="muted">Constraint</span>
  <select value={chosen.constraint} onchange={({ currentTarget }) => onchoose(Number(currentTarget.value))}>
    {#each listed as { constraint, label, worst } (constraint)}
      <option value={constraint}>
        {label}: {worst.value === null ? "undefined" : `up to ${formatResidual(worst.value)}`}
      </option>
    {/each}
  </select>
</label>
