<!-- @component Chooses two different things, of many, as the axes of a plane. -->
<script lang="ts">
  interface Props {
    names: readonly string[];
    plane: readonly [number, number];
    onchoose: (plane: readonly [number, number]) => void;
  }

  const { names, plane, onchoose }: Props = $props();

  /** Of more than this, the first and the last half are offered. */
  const MOST_CHOICES = 1000;
  const positions = $derived(
    [...names.keys()].filter((k) => k < MOST_CHOICES / 2 || k >= names.length - MOST_CHOICES / 2 || plane.includes(k)),
  );

  function choose(side: number, position: number): void {
    const other = position === plane[1 - side] ? plane[side] : plane[1 - side];
    onchoose(side === 0 ? [position, other] : [other, position]);
  }
</script>

{#each ["Across", "Up"] as label, side (label)}
  <label class="row small">
    <span class="muted">{label}</span>
    <select value={plane[side]} onchange={({ currentTarget }) => choose(side, Number(currentTarget.value))}>
      {#each positions as position (position)}<option value={position}>{names[position]}</option>{/each}
    </select>
  </label>
{/each}
