<!-- @component A constraint along one index. -->
<script lang="ts">
  import type { Axis, Curve } from "../../../solver/views/inspect/types.ts";
  import { chartAxis, magnification, undefinedBands } from "../constraint-series.ts";
  import LineChart from "../LineChart.svelte";
  import type { ChartAxis, Series, View } from "../types.ts";

  interface Props {
    title: string;
    source?: string;
    /** The whole axis, of which the curve may cover only the part in sight. */
    axis: Axis;
    curve: Curve;
    series: readonly Series[];
    height?: number;
    onview?: (view: View | null) => void;
  }

  const { title, source, axis, curve, series, height, onview }: Props = $props();

  /** A curve that is 0 to rounding must look like 0, not like a violation. */
  const ROUNDING = 1e-14;

  let choice = $state<boolean | null>(null);
  /** A zoom samples another part of the curve, which must not change the axis under it. */
  let held = $state.raw<ReturnType<typeof magnification> | null>(null);
  const isWhole = $derived(curve.axis.range.every((end, side) => end === axis.range[side]));
  const fitting = $derived(held && !isWhole ? held : magnification(curve));
  const isMagnified = $derived(choice ?? fitting.isNeeded);

  const isZero = $derived(series.every(({ y }) => y.every((value) => Math.abs(value ?? 0) < ROUNDING)));
  const y = $derived<ChartAxis>({
    label: "g (must be ≤ 0)",
    linearWithin: isMagnified && !isZero ? fitting.linearWithin : undefined,
    range: isZero ? [-10 * ROUNDING, 10 * ROUNDING] : undefined,
  });

  function zoomed(view: View | null): void {
    held = fitting;
    onview?.(view);
  }
</script>

<LineChart
  {title}
  {source}
  {series}
  {height}
  x={chartAxis(axis)}
  {y}
  reference={0}
  backdrop={undefinedBands(curve.undefinedOn)}
  empty={isWhole ? "The constraint has no value anywhere along this index." : null}
  onview={zoomed}
>
  {#snippet controls()}
    <button
      type="button"
      class="quiet small"
      aria-pressed={isMagnified}
      title="Magnify values near 0, with an axis that is logarithmic on both sides of it"
      onclick={() => (choice = !isMagnified)}
    >
      ±log
    </button>
  {/snippet}
</LineChart>
