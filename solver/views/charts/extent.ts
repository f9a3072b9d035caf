/** What is in sight before any zoom. Spans are in the coordinates of the axes' scales. */
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { ChartAxis, Series } from "./types.ts";
import { scaleOf } from "./scales.ts";

const MARGIN = 0.06;
/** A curve that goes this many times further than nearly all of it does has a pole, and may leave the picture. */
const POLE = 40;
const TAIL = 0.02;

/** The values below which the given shares of a curve lie, each point weighed by the room that it takes. */
export function quantiles(positions: readonly number[], values: readonly number[], shares: number[]): number[] {
  const weighed = values
    .map((value, k) => ({ value, room: (positions[k + 1] ?? positions[k]) - (positions[k - 1] ?? positions[k]) }))
    .filter(({ value, room }) => Number.isFinite(value) && room >= 0)
    .sort((a, b) => a.value - b.value);
  const total = weighed.reduce((sum, { room }) => sum + room, 0);
  return shares.map((share) => {
    let left = share * total;
    return weighed.find(({ room }) => (left -= room) <= 0)?.value ?? NaN;
  });
}

export function hull(values: Iterable<number>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

function withoutPoles(positions: readonly number[], values: readonly number[]): Range {
  const [low, high] = hull(values);
  const [bottom, top] = quantiles(positions, values, [TAIL, 1 - TAIL]);
  const spread = top - bottom;
  const far = POLE * Math.max(spread, Math.abs(bottom), Math.abs(top));
  if (!(spread > 1e-6 * (high - low))) return [low, high];
  return [bottom - low > far ? bottom - spread : low, high - top > far ? top + spread : high];
}

function padded([low, high]: Range, axis: ChartAxis): Range {
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-13 * size) return [low - MARGIN * (high - low), high + MARGIN * (high - low)];
  const room = axis.scale === "log" || axis.integer || size === 0 ? 1 : size / 10;
  return [low - room, high + room];
}

function givenSpan(axis: ChartAxis): Range | null {
  if (axis.categories) return [-0.5, axis.categories.length - 0.5];
  if (!axis.range) return null;
  const span = hull(axis.range.map(scaleOf(axis).coordinate));
  return span[0] < span[1] ? span : padded(span, axis);
}

/** `reference` is a value of y that must be in sight. */
export function homeSpans(series: readonly Series[], x: ChartAxis, y: ChartAxis, reference?: number): [Range, Range] {
  const [across, up] = [scaleOf(x), scaleOf(y)];
  const placed = series.map((one) => {
    const values = one.y.map((value) => up.coordinate(value ?? NaN));
    const positions = one.x.map(across.coordinate);
    const isSampled = x.range !== undefined && (one.style ?? "line") === "line" && values.length > 100;
    return {
      x: hull(positions.filter((_, k) => Number.isFinite(values[k]))),
      y: isSampled ? withoutPoles(positions, values) : hull(values),
    };
  });
  return [
    givenSpan(x) ?? padded(hull(placed.flatMap((one) => one.x)), x),
    givenSpan(y) ?? padded(hull([...placed.flatMap((one) => one.y), up.coordinate(reference ?? NaN)]), y),
  ];
}

/** The series cut down to a span of x. A line keeps the points that lead into it and out of it. */
export function seriesWithin(series: readonly Series[], axis: ChartAxis, [low, high]: Range): Series[] {
  const { coordinate } = scaleOf(axis);
  return series.map((one) => {
    const reach = one.style === "points" || one.style === "marks" ? 0 : 1;
    const at = (k: number, step: number): number => coordinate(one.x[k + step] ?? one.x[k]);
    const isNear = (_: unknown, k: number): boolean => at(k, reach) >= low && at(k, -reach) <= high;
    return { ...one, x: one.x.filter(isNear), y: one.y.filter(isNear) };
  });
}

/** Widens one span so that a unit is as long on both axes, unless the shape would then be a sliver. */
export function withEqualUnits([x, y]: [Range, Range], width: number, height: number): [Range, Range] {
  const [across, up] = [x[1] - x[0], y[1] - y[0]];
  if (Math.max(across / up, up / across) > 8 || !(width > 0 && height > 0)) return [x, y];
  const unit = Math.max(across / width, up / height);
  const about = ([low, high]: Range, size: number): Range => [(low + high - size) / 2, (low + high + size) / 2];
  return [about(x, unit * width), about(y, unit * height)];
}

/** Whether any point of the series, or any piece of line between two, may lie within the spans. */
export function isInSight(series: readonly Series[], x: ChartAxis, y: ChartAxis, spans: [Range, Range]): boolean {
  const [across, up] = [scaleOf(x), scaleOf(y)];
  const meets = (a: number, b: number, [low, high]: Range): boolean => Math.min(a, b) <= high && Math.max(a, b) >= low;
  return series.some((one) => {
    const [positions, values] = [one.x.map(across.coordinate), one.y.map((value) => up.coordinate(value ?? NaN))];
    const links = (k: number): number[] => (one.style === "points" || one.style === "marks" ? [k] : [k, k + 1]);
    return values.some((value, k) =>
      links(k).some((next) => meets(positions[k], positions[next], spans[0]) && meets(value, values[next], spans[1])),
    );
  });
}
