<!-- @component Chooses two different things, of many, as the axes of a plane. -->
<script lang="ts">
  interface Props {
    names: readonly string[];
    plane: readonly [number, number];
    onchoose: (plane: readonly [number, number]) => void;
  }

  const { names, plane, onchoose }: Props = $props();

  function choose(side: number, position: number): void {
    const other = position === plane[1 - side] ? plane[side] : plane[1 - side];
    onchoose(side === 0 ? [position, other] : [other, position]);
  }
</script>

{#each ["Across", "Up"] as label, side (label)}
  <label class="row small">
    <span class="muted">{label}</span>
    <select value={plane[side]} onchange={({ currentTarget }) => choose(side, currentTarget.selectedIndex)}>
      {#each names as name, position (position)}<option value={position}>{name}</option>{/each}
    </select>
  </label>
{/each}
