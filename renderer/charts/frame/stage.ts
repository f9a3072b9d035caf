import { Chart } from "chart.js";
import zoomPlugin from "chartjs-plugin-zoom";
import type { Range } from "../../../solver/numeric/intervals/boxes.ts";
import { backdropPlugin, datasetsOf, optionsOf, projectionOf, redraw, spansOf, styleOf } from "./configuration.ts";
import type { LineChart, Showing } from "./configuration.ts";
import { homeSpans, isInSight, seriesWithin, withEqualUnits } from "../../../solver/views/charts/extent.ts";
import { isMap, type Pixel, type Projection, type Scene } from "./scene.ts";
import { translucent } from "./theme.ts";

/** Below this share of its size, a span has too few doubles left to draw. */
const NARROWEST = 1e-13;
/** A drag lower than this many pixels means a stretch of x, not a box. */
const FLATTEST_BOX = 8;

function isDrawable([low, high]: Range): boolean {
  return Number.isFinite(high - low) && high - low > NARROWEST * Math.max(Math.abs(low), Math.abs(high));
}

/** Without a `y`, the height follows the part of the series that is in sight. */
interface Zoom {
  readonly x: Range;
  readonly y?: Range;
}

function showsAnything(scene: Scene, { x, y = [-Infinity, Infinity] }: Zoom): boolean {
  if (scene.backdrop?.read === undefined) return isInSight(scene.series, scene.x, scene.y, [x, y]);
  return homeSpans(scene.series, scene.x, scene.y).every(([low, high], k) => low < [x, y][k][1] && high > [x, y][k][0]);
}

/** One live chart. Its zoom outlasts changes of the data, unless the axes become other axes or the data leave it blank. */
export class Stage {
  readonly #chart: LineChart;
  readonly #onzoom: (isZoomed: boolean) => void;
  #showing: Showing;
  #zoom: Zoom | null = null;
  #style = "";

  constructor(canvas: HTMLCanvasElement, showing: Showing, onzoom: (isZoomed: boolean) => void) {
    this.#showing = showing;
    this.#onzoom = onzoom;
    const refit = { id: "refit", resize: () => queueMicrotask(() => this.#chart.ctx && this.#draw()) };
    this.#chart = new Chart(canvas, {
      type: "line",
      data: { datasets: [] },
      options: optionsOf(showing, this.#wanted()),
      plugins: [backdropPlugin(() => this.#showing), zoomPlugin, refit],
    });
  }

  get showing(): Showing {
    return this.#showing;
  }

  get projection(): Projection {
    return projectionOf(this.#chart, this.#showing.scene);
  }

  get spans(): [Range, Range] {
    return spansOf(this.#chart);
  }

  show(showing: Showing): void {
    const [before, after] = [this.#showing, showing].map(({ scene: { x, y } }) =>
      JSON.stringify([x, y].map((axis) => [axis.label, axis.scale, axis.linearWithin, axis.categories])),
    );
    const zoom = this.#zoom;
    const isLeftBlank = zoom && showsAnything(this.#showing.scene, zoom) && !showsAnything(showing.scene, zoom);
    this.#showing = showing;
    const { datasets } = this.#chart.data;
    const fresh = datasetsOf(showing);
    // Chart.js knows a dataset by its identity, and would build a new one's elements from nothing.
    this.#chart.data.datasets = fresh.map((dataset, position) => Object.assign(datasets[position] ?? {}, dataset));
    const style = styleOf(showing, fresh);
    const isRestyled = style !== this.#style;
    this.#style = style;
    if (isLeftBlank || (zoom && before !== after)) this.reset();
    else this.#draw(isRestyled ? undefined : (spans) => redraw(this.#chart, spans));
  }

  zoom(factor: number, [x, y]: Pixel): void {
    // The plugin keeps the share 2 − amount of the span.
    const amount = 2 - 1 / factor;
    this.#chart.zoom({ x: amount, y: amount, focalPoint: { x, y } }, "none");
  }

  pan(x: number, y: number): void {
    this.#chart.pan({ x, y }, undefined, "none");
  }

  reset(): void {
    this.#zoom = null;
    this.#draw();
    this.#onzoom(false);
  }

  destroy(): void {
    this.#chart.destroy();
  }

  #wanted(): [Range, Range] {
    const { scene, hidden } = this.#showing;
    if (this.#zoom?.y) return [this.#zoom.x, this.#zoom.y];
    const shown = scene.series.filter(({ label }) => !hidden.has(label));
    const series = this.#zoom ? seriesWithin(shown, scene.x, this.#zoom.x) : shown;
    const [across, up] = homeSpans(series, scene.x, scene.y, scene.reference);
    return [this.#zoom?.x ?? across, up];
  }

  #draw(update = (spans: [Range, Range]): void => this.#update(spans)): void {
    const spans = this.#wanted();
    update(spans);
    if (this.#zoom || !this.#showing.scene.equalUnits) return;
    redraw(this.#chart, withEqualUnits(spans, this.#chart.chartArea.width, this.#chart.chartArea.height));
  }

  #update(spans: [Range, Range]): void {
    const { theme } = this.#showing;
    const box = { backgroundColor: translucent(theme.palette[0], 0.15), borderColor: theme.palette[0], borderWidth: 1 };
    this.#chart.options = {
      ...optionsOf(this.#showing, spans),
      plugins: {
        legend: { display: false },
        zoom: {
          pan: { enabled: true, modifierKey: "shift", threshold: 2, onPan: () => this.#moved(false) },
          zoom: {
            drag: { enabled: true, threshold: 8, drawTime: "afterDatasetsDraw", ...box },
            // A bare wheel must go on scrolling the page. A pinch on a touchpad arrives with Ctrl.
            wheel: { enabled: true, modifierKey: "ctrl", speed: 0.15 },
            onZoom: ({ trigger }) => this.#moved(trigger === "drag"),
          },
        },
      },
    };
    // Not the mode "none", in which points keep their old colours and sizes.
    this.#chart.update();
  }

  /** Takes over what the zoom plugin did. The graph of a function is zoomed along x alone, unless a box is drawn. */
  #moved(isBox: boolean): void {
    const [[across, up], before] = [this.spans, this.#wanted()];
    const height = (this.#chart.chartArea.height * (up[1] - up[0])) / (before[1][1] - before[1][0]);
    const setsHeight = isMap(this.#showing.scene) || (isBox ? height >= FLATTEST_BOX : this.#zoom?.y !== undefined);
    const y = isDrawable(up) ? up : before[1];
    this.#zoom = { x: isDrawable(across) ? across : before[0], y: setsHeight ? y : undefined };
    this.#draw();
    this.#onzoom(true);
  }
}
