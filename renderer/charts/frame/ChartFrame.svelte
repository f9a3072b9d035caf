<!-- @component What every chart has: a title, zoom, read-outs, a legend, and saving as PNG. -->
<script lang="ts">
  import { ImageDown, ZoomIn, ZoomOut } from "lucide";
  import { untrack, type Snippet } from "svelte";
  import { SvelteSet } from "svelte/reactivity";
  import { download, fileName } from "../../ui/files.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import { Sighted } from "../../ui/sight.svelte.ts";
  import type { View } from "../../../solver/views/charts/types.ts";
  import { KEY_HELP, middleOf, pressKey } from "./keys.ts";
  import Legend from "./Legend.svelte";
  import { seriesKeys } from "./looks.ts";
  import { drawPng } from "./png.ts";
  import { readOut } from "./readout.ts";
  import ReadoutBox from "./ReadoutBox.svelte";
  import type { Pixel, Readout, Scene } from "./scene.ts";
  import { Stage } from "./stage.ts";
  import { currentTheme } from "./theme.ts";

  interface Props {
    scene: Scene;
    height?: number;
    /** Shown in place of the chart. */
    empty?: string | null;
    onview?: (view: View | null) => void;
    controls?: Snippet;
  }

  const { scene: given, height = 240, empty = null, onview, controls }: Props = $props();
  const id = $props.id();
  const sighted = new Sighted(() => given);
  const scene = $derived(sighted.current);
  const hidden = new SvelteSet<string>();
  const theme = $derived(currentTheme());
  const keys = $derived(seriesKeys(scene, theme));
  const otherKeys = $derived(scene.backdrop?.keys?.(theme) ?? []);
  const hasLegend = $derived(
    keys.length > 1 || otherKeys.length > 0 || scene.series.some(({ style }) => style === "marks"),
  );
  const showing = $derived({ scene, theme, hidden: new Set(hasLegend ? hidden : []) });

  let stage = $state.raw<Stage>();
  let width = $state(0);
  let isZoomed = $state(false);
  let readout = $state.raw<Readout | null>(null);
  let byKeyboard = $state(false);
  let cursor: Pixel | null = null;
  let pressedAt: Pixel = [0, 0];

  function mount(canvas: HTMLCanvasElement): () => void {
    const mounted = untrack(() => new Stage(canvas, showing, onzoom));
    stage = mounted;
    return () => {
      stage = undefined;
      if (untrack(() => isZoomed)) onzoom(false);
      mounted.destroy();
    };
  }

  $effect(() => {
    const [current, shown] = [stage, showing];
    untrack(() => {
      current?.show(shown);
      point(cursor);
    });
  });

  function onzoom(zoomed: boolean): void {
    isZoomed = zoomed;
    onview?.(zoomed && stage ? stage.projection.view : null);
    point(cursor);
  }

  function point(pixel: Pixel | null): void {
    cursor = pixel;
    readout = pixel && stage ? readOut(scene, showing.hidden, pixel, stage.projection, theme) : null;
  }

  function onpointermove({ offsetX, offsetY, buttons }: PointerEvent): void {
    byKeyboard = false;
    point(buttons === 0 ? [offsetX, offsetY] : null);
  }

  function onclick({ offsetX, offsetY }: MouseEvent): void {
    point([offsetX, offsetY]);
    if (Math.hypot(offsetX - pressedAt[0], offsetY - pressedAt[1]) < 4) readout?.pick?.();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!stage || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") return readout?.pick?.();
    if (event.key === "Escape") return point(null);
    const from = cursor ?? middleOf(stage);
    const next = pressKey(stage, event, from, readout?.pixel ?? from);
    if (!next) return;
    event.preventDefault();
    byKeyboard = true;
    point(next);
  }

  async function save(from: Stage): Promise<void> {
    const shown = [...keys.filter(({ label }) => !showing.hidden.has(label)), ...otherKeys];
    const png = await drawPng(showing, shown, from.spans, { width, height });
    if (png) download(fileName(scene.title, "png"), png);
  }
</script>

<figure aria-labelledby="{id}-title" {@attach sighted.watch}>
  <div class="head">
    <span class="title truncate" title={scene.source ?? scene.title}>
      <span id="{id}-title">{scene.title}</span>
      {#if scene.source}<code class="muted">{scene.source}</code>{/if}
    </span>
    {@render controls?.()}
    {#if stage}
      {@const shown = stage}
      {#if isZoomed}<button type="button" class="quiet small" onclick={() => shown.reset()}>Reset zoom</button>{/if}
      <IconButton
        icon={ZoomIn}
        label="Zoom in"
        title="Zoom in. You can also drag a box, or scroll with Ctrl. Shift and drag pans."
        onclick={() => shown.zoom(2, middleOf(shown))}
      />
      <IconButton icon={ZoomOut} label="Zoom out" onclick={() => shown.zoom(0.5, middleOf(shown))} />
      <IconButton icon={ImageDown} label="Save as PNG" onclick={() => save(shown)} />
    {/if}
  </div>
  {#if empty !== null}
    <p class="empty muted" style:min-height="{Math.min(height, 120)}px">{empty}</p>
  {:else}
    <div class="plot" style:height="{height}px" bind:clientWidth={width}>
      <canvas
        {@attach mount}
        tabindex="0"
        aria-label="{scene.title}: chart of {scene.y.label} against {scene.x.label}"
        aria-describedby="{id}-keys"
        class:picks={readout?.pick}
        {onpointermove}
        onpointerdown={({ offsetX, offsetY }) => (pressedAt = [offsetX, offsetY])}
        onpointerleave={() => point(null)}
        onblur={() => point(null)}
        ondblclick={() => stage?.reset()}
        {onclick}
        {onkeydown}
      ></canvas>
      <div data-readout aria-live={byKeyboard ? "polite" : "off"}>
        {#if readout}<ReadoutBox {readout} {width} {height} />{/if}
      </div>
    </div>
    <p id="{id}-keys" class="keys muted small">{KEY_HELP}</p>
    {#if hasLegend}<Legend series={keys} others={otherKeys} {hidden} />{/if}
  {/if}
</figure>

<style>
  figure {
    min-width: 0;
  }

  .head {
    display: flex;
    align-items: center;
    min-height: var(--control-height);
  }

  .title {
    flex: 1;
    margin-right: 8px;
    color: var(--text-muted);
  }

  .title span {
    color: var(--text);
    font-weight: 600;
  }

  code {
    margin-left: 6px;
  }

  .plot {
    position: relative;
    contain: size layout;
  }

  /* Out of the flow, so that the canvas follows its frame when that shrinks. */
  canvas {
    position: absolute;
    cursor: crosshair;
    touch-action: pan-y !important;
  }

  canvas.picks {
    cursor: pointer;
  }

  .keys {
    display: none;
    text-align: center;
  }

  .plot:has(:focus-visible) + .keys {
    display: block;
  }

  .empty {
    display: grid;
    place-content: center;
    padding: 12px 24px;
    border-radius: var(--radius);
    background: var(--surface-sunken);
    text-align: center;
  }
</style>
