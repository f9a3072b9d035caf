import type { VariableValue } from "../../model/problem.ts";

/** One value of something that a sweep varies: a parameter, an option, the method or the problem. */
export type Level = VariableValue | boolean | string;

/** One run of a sweep: a level of each factor, and a result, which is null where the run gave none. */
export interface Observation {
  readonly levels: readonly Level[];
  readonly value: number | null;
}

/** The distinct levels of one factor: numbers in rising order, anything else in the order of first appearance. */
export interface Axis {
  readonly scale: "linear" | "log" | "category";
  readonly labels: readonly string[];
  /** Where each level lies: its value, or for categories its place in `labels`. */
  readonly positions: readonly number[];
}

export interface SweepLine {
  /** The levels that the points share, such as "n = 4, spg"; empty where nothing else varies. */
  readonly label: string;
  readonly points: readonly { readonly x: number; readonly y: number | null }[];
}

export interface Grid {
  /** As `SweepLine.label`. */
  readonly label: string;
  /** `cells[row][column]`, rows along the second axis. */
  readonly cells: readonly (readonly (number | null)[])[];
}

/** Exact, so that distinct levels have distinct labels. */
export function formatLevel(level: Level): string {
  if (Array.isArray(level)) return `[${level.map(formatLevel).join(", ")}]`;
  const isFarFromOne = typeof level === "number" && level !== 0 && (Math.abs(level) >= 1e6 || Math.abs(level) < 1e-4);
  return isFarFromOne ? level.toExponential().replace("e+", "e") : String(level);
}

/** For reading: a number of more than ten digits was computed, not typed, and six of them are enough. */
export function shortenLevel(level: Level): string {
  const isLong = typeof level === "number" && Number(level.toPrecision(10)) !== level;
  return formatLevel(isLong ? Number(level.toPrecision(6)) : level);
}

/** Short where that keeps them apart. */
function labelNumbers(distinct: readonly number[]): string[] {
  const short = distinct.map(shortenLevel);
  return new Set(short).size === short.length ? short : distinct.map(formatLevel);
}

function unevenness(sorted: readonly number[]): number {
  const gaps = sorted.slice(1).map((value, i) => value - sorted[i]);
  return gaps.reduce((a, b) => Math.max(a, b)) / gaps.reduce((a, b) => Math.min(a, b));
}

/** Whether rising values span at least a decade and lie more evenly on a logarithmic axis. */
function suitsLogScale(sorted: readonly number[]): boolean {
  if (sorted.length < 3 || sorted[0] <= 0 || sorted[sorted.length - 1] < 10 * sorted[0]) return false;
  return unevenness(sorted.map(Math.log)) < unevenness(sorted);
}

export function axisOf(observations: readonly Observation[], factor: number): Axis {
  const levels = observations.map((observation) => observation.levels[factor]);
  if (levels.every((level) => typeof level === "number")) {
    const positions = [...new Set(levels)].sort((a, b) => a - b);
    return { scale: suitsLogScale(positions) ? "log" : "linear", labels: labelNumbers(positions), positions };
  }
  const labels = [...new Set(levels.map(formatLevel))];
  return { scale: "category", labels, positions: labels.map((_, i) => i) };
}

/** Finds an observation's place in the axis of its factor. */
function locator(axis: Axis, factor: number): (observation: Observation) => number {
  const places = new Map(
    (axis.scale === "category" ? axis.labels : axis.positions.map(formatLevel)).map((exact, i) => [exact, i]),
  );
  return (observation) => places.get(formatLevel(observation.levels[factor])) ?? 0;
}

/** Groups by the levels of the factors that vary and are not on an axis, each group under its label. */
function groupByRest(
  observations: readonly Observation[],
  names: readonly string[],
  onAxes: readonly number[],
): Map<string, Observation[]> {
  const describers = names.flatMap((name, factor) => {
    const axis = onAxes.includes(factor) ? null : axisOf(observations, factor);
    if (axis === null || axis.labels.length < 2) return [];
    const place = locator(axis, factor);
    return (one: Observation): string =>
      (typeof one.levels[factor] === "string" ? "" : `${name} = `) + axis.labels[place(one)];
  });
  return Map.groupBy(observations, (one) => describers.map((describe) => describe(one)).join(", "));
}

/** A result against the factor `along`: one series for each combination of the other factors. */
export function toSeries(
  observations: readonly Observation[],
  names: readonly string[],
  along: number,
): { axis: Axis; series: SweepLine[] } {
  const axis = axisOf(observations, along);
  const place = locator(axis, along);
  const series = Array.from(groupByRest(observations, names, [along]), ([label, group]) => ({
    label,
    points: group.map((one) => ({ x: axis.positions[place(one)], y: one.value })).sort((a, b) => a.x - b.x),
  }));
  return { axis, series };
}

/** A result over the factors `across` and `down`: one grid for each combination of the other factors. */
export function toGrids(
  observations: readonly Observation[],
  names: readonly string[],
  [across, down]: readonly [number, number],
): { columns: Axis; rows: Axis; grids: Grid[] } {
  const [columns, rows] = [axisOf(observations, across), axisOf(observations, down)];
  const [columnOf, rowOf] = [locator(columns, across), locator(rows, down)];
  const grids = Array.from(groupByRest(observations, names, [across, down]), ([label, group]) => {
    const cells = rows.labels.map(() => columns.labels.map((): number | null => null));
    for (const one of group) cells[rowOf(one)][columnOf(one)] = one.value;
    return { label, cells };
  });
  return { columns, rows, grids };
}
