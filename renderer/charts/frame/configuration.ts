/** A scene in Chart.js's terms. Every array is made afresh, so Chart.js never holds a reactive proxy. */
import { Chart, layouts, LinearScale, LineController, LineElement, PointElement } from "chart.js";
import type { ChartDataset, ChartOptions, Plugin, Point, ScaleOptions } from "chart.js";
import type { Range } from "../../../solver/numeric/intervals/boxes.ts";
import { lookOf } from "./looks.ts";
import { horizontalTicks, scaleOf } from "../../../solver/views/charts/scales.ts";
import type { Projection, Scene } from "./scene.ts";
import { SHADE_OPACITY, shadedRings } from "../../../solver/views/charts/shading.ts";
import { translucent, type Theme } from "./theme.ts";

Chart.register(LinearScale, LineController, LineElement, PointElement);

export type LineChart = Chart<"line", Point[]>;

/** A scene as it is shown just now. */
export interface Showing {
  readonly scene: Scene;
  readonly theme: Theme;
  /** The labels of the series that are switched off. */
  readonly hidden: ReadonlySet<string>;
}

/** Dashes on a curve with more points than this would only blur its ripples. */
const MOST_DASHED_POINTS = 1500;
/** Chart.js merges the points in a column of pixels unless a line has dashes, which would make a shape jagged. */
const UNBROKEN = [1e6, 0];

function radiusOf(style: string, count: number): number {
  if (style === "marks") return count > 60 ? 2.5 : 4.5;
  if (style === "points") return count > 1500 ? 1.2 : count > 200 ? 2 : count > 15 ? 2.6 : 3.5;
  return style === "line-points" && count <= 80 ? 2.5 : 0;
}

export function datasetsOf({ scene, theme, hidden }: Showing): ChartDataset<"line", Point[]>[] {
  const [across, up] = [scaleOf(scene.x), scaleOf(scene.y)];
  return scene.series.map((series, position) => {
    const { style = "line", label } = series;
    const { colour, marker, dashes = [] } = lookOf(series, position, theme);
    const data = series.x.map((value, k) => {
      const [x, y] = [across.coordinate(value), up.coordinate(series.y[k] ?? NaN)];
      return Number.isFinite(x + y) ? { x, y } : { x: Number.isFinite(x) ? x : NaN, y: NaN };
    });
    const isDrawn = (k: number): boolean => Number.isFinite(data[k]?.y);
    const isAlone = (k: number): boolean => isDrawn(k) && !isDrawn(k - 1) && !isDrawn(k + 1);
    const radius = radiusOf(style, data.length);
    const isDense = data.length > MOST_DASHED_POINTS;
    return {
      label,
      data,
      hidden: hidden.has(label),
      // Active points often lie at the very end of an axis.
      clip: style === "marks" ? radius + 1 : 1,
      order: style === "marks" ? -1 - position : (series.shade ? 2 : 1) * scene.series.length - position,
      showLine: style !== "points" && style !== "marks",
      stepped: style === "steps" ? "before" : false,
      borderColor: colour,
      borderWidth: isDense || series.colour === "muted" || series.shade ? 1.1 : 1.8,
      borderDash: isDense || dashes.length === 0 ? [...(scene.equalUnits ? UNBROKEN : [])] : [...dashes],
      borderJoinStyle: "round",
      pointStyle: marker,
      pointRadius: radius === 0 && data.some((_, k) => isAlone(k)) ? data.map((_, k) => (isAlone(k) ? 3 : 0)) : radius,
      pointBackgroundColor: colour,
      pointBorderColor: style === "marks" ? theme.surface : colour,
      pointBorderWidth: style === "marks" && radius > 3 ? 1.5 : 0.5,
    };
  });
}

function axisOptions({ scene, theme }: Showing, direction: "x" | "y", span: Range): ScaleOptions<"linear"> {
  const axis = scene[direction];
  const scale = scaleOf(axis);
  const font = { family: theme.font, size: 12 };
  let labels: string[] = [];
  return {
    min: span[0],
    max: span[1],
    bounds: "data",
    title: { display: axis.label !== "", text: axis.label, color: theme.muted, font, padding: 2 },
    grid: { color: theme.grid, tickLength: 5, drawOnChartArea: !scene.backdrop?.read },
    border: { color: theme.muted },
    ticks: { color: theme.muted, font, autoSkip: false, maxRotation: 0, callback: (_, k) => labels[k] },
    afterBuildTicks(built) {
      const [range, { width, height }] = [[built.min, built.max] as const, built.chart];
      const upright = Math.max(3, Math.floor((height - 50) / (axis.categories ? 16 : 28)));
      const ticks = direction === "x" ? horizontalTicks(scale, range, width - 110) : scale.ticks(range, upright);
      labels = ticks.map(({ label }) => label);
      built.ticks = ticks.map(({ value }) => ({ value }));
    },
    afterFit(built) {
      // The plot then stays in place while labels change, as they do under a moving slider.
      if (direction === "y") built.width = Math.max(built.width, 68);
    },
  };
}

export function optionsOf(showing: Showing, [x, y]: readonly [Range, Range]): ChartOptions<"line"> {
  return {
    animation: false,
    maintainAspectRatio: false,
    events: [],
    layout: { autoPadding: false, padding: { top: 8, left: 4, right: showing.scene.backdrop?.aside?.width ?? 16 } },
    scales: {
      x: { type: "linear", ...axisOptions(showing, "x", x) },
      y: { type: "linear", ...axisOptions(showing, "y", y) },
    },
  };
}

/**
 * Draws new points within new spans, where all else about the chart stays as it was. These are the steps of Chart.js's
 * own update, less the resolving of every option, which is most of its work.
 */
export function redraw(chart: LineChart, spans: readonly [Range, Range]): void {
  const scales = [chart.scales.x, chart.scales.y];
  const controllers = chart.data.datasets.map((_, position) => chart.getDatasetMeta(position).controller);
  scales.forEach((scale, k) => scale.init(Object.assign(scale.options, { min: spans[k][0], max: spans[k][1] })));
  for (const controller of controllers) controller.buildOrUpdateElements();
  layouts.update(chart, chart.width, chart.height);
  for (const scale of scales) scale.configure();
  for (const controller of controllers) controller.update("none");
  chart.draw();
}

/** All that `redraw` leaves as it was. */
export function styleOf({ scene, theme }: Showing, datasets: readonly ChartDataset<"line", Point[]>[]): string {
  const axes = [scene.x, scene.y].map((axis) => ({ ...axis, range: null }));
  const backdrop = [scene.backdrop?.aside?.width, scene.backdrop?.read !== undefined];
  return JSON.stringify([axes, backdrop, theme, datasets.map((dataset) => ({ ...dataset, data: null }))]);
}

export function spansOf({ scales: { x, y } }: Chart): [Range, Range] {
  return [
    [x.min, x.max],
    [y.min, y.max],
  ];
}

export function projectionOf(chart: Chart, scene: Scene): Projection {
  const [across, up] = [scaleOf(scene.x), scaleOf(scene.y)];
  const [[x0, x1], [y0, y1]] = spansOf(chart);
  const area = chart.chartArea;
  return {
    area,
    view: { x: [across.value(x0), across.value(x1)], y: [up.value(y0), up.value(y1)] },
    pixel: (x, y) => [
      area.left + (area.width * (across.coordinate(x) - x0)) / (x1 - x0),
      area.bottom - (area.height * (up.coordinate(y) - y0)) / (y1 - y0),
    ],
    values: ([left, top]) => [
      across.value(x0 + ((x1 - x0) * (left - area.left)) / area.width),
      up.value(y0 + ((y1 - y0) * (area.bottom - top)) / area.height),
    ],
  };
}

function paintShades(context: CanvasRenderingContext2D, { area, pixel }: Projection, showing: Showing): void {
  const { scene, theme, hidden } = showing;
  scene.series.forEach((series, position) => {
    if (series.shade === undefined || hidden.has(series.label)) return;
    const spots = series.y.map((y, k) => (y === null ? null : pixel(series.x[k], y)));
    context.beginPath();
    for (const ring of shadedRings(spots, series.shade, area)) {
      context.moveTo(...ring[0]);
      for (const spot of ring) context.lineTo(...spot);
    }
    context.fillStyle = translucent(lookOf(series, position, theme).colour, SHADE_OPACITY);
    context.fill("evenodd");
  });
}

/** Paints what is not a line or a point: the backdrop, the tinted sides of limits, and the reference line. */
export function backdropPlugin(showing: () => Showing): Plugin<"line"> {
  return {
    id: "backdrop",
    beforeDatasetsDraw(chart) {
      const { scene, theme } = showing();
      const projection = projectionOf(chart, scene);
      const { ctx: context, chartArea: area } = chart;
      context.save();
      scene.backdrop?.aside?.paint(context, projection, theme);
      context.beginPath();
      context.rect(area.left, area.top, area.width, area.height);
      context.clip();
      scene.backdrop?.paint(context, projection, theme);
      paintShades(context, projection, showing());
      if (scene.reference !== undefined) {
        context.fillStyle = theme.muted;
        context.fillRect(area.left, Math.round(projection.pixel(NaN, scene.reference)[1] - 0.5), area.width, 1);
      }
      context.restore();
    },
  };
}
