<script lang="ts">
  import type { Snippet } from "svelte";
  import ChartFrame from "./frame/ChartFrame.svelte";
  import { scaleOf } from "../../solver/views/charts/scales.ts";
  import type { Scene } from "./frame/scene.ts";
  import type { View } from "../../solver/views/charts/types.ts";

  interface Props extends Scene {
    height?: number;
    /** What to say where there is no point to draw. Null keeps the bare axes. */
    empty?: string | null;
    /** Called with what is in sight after a zoom, and with null after a reset. */
    onview?: (view: View | null) => void;
    controls?: Snippet;
  }

  const { height, empty = "There is nothing to draw.", onview, controls, ...scene }: Props = $props();

  const hasPoints = $derived.by(() => {
    const [across, up] = [scaleOf(scene.x), scaleOf(scene.y)];
    return scene.series.some(({ x, y }) =>
      y.some((value, k) => Number.isFinite(up.coordinate(value ?? NaN) + across.coordinate(x[k]))),
    );
  });
</script>

<ChartFrame scene={{ ...scene }} {height} {onview} {controls} empty={hasPoints ? null : empty} />
