<script lang="ts">
  import type { Snippet } from "svelte";
  import ChartFrame from "./frame/ChartFrame.svelte";
  import { heatBackdrop, type Heat } from "./heat.ts";
  import type { Series, View } from "../../solver/views/charts/types.ts";

  interface Props extends Heat {
    title: string;
    source?: string;
    /** Drawn on top of the cells. */
    series?: readonly Series[];
    height?: number;
    /** What to say where no cell has a value. Null keeps the bare axes. */
    empty?: string | null;
    onview?: (view: View | null) => void;
    controls?: Snippet;
  }

  const {
    title,
    source,
    series = [],
    height = 320,
    empty = "No cell has a value.",
    onview,
    controls,
    ...heat
  }: Props = $props();

  const scene = $derived({
    title,
    source,
    x: heat.x,
    y: heat.y,
    series,
    equalUnits: heat.equalUnits,
    backdrop: heatBackdrop({ ...heat }),
  });
  const hasValues = $derived(heat.values.some((value) => value !== null));
</script>

<ChartFrame {scene} {height} {onview} {controls} empty={hasValues ? null : empty} />
