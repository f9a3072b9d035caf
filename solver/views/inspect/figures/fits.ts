/** Measured points with the curve that is fitted to them, and what is left over. */
import { isLeaf, type NodeId } from "../../../expression/graph.ts";
import { valueOf } from "../../../expression/nodes.ts";
import { applyDefined } from "../../../language/expand/uses.ts";
import type { Fit } from "../../../model/data.ts";
import type { Problem } from "../../../model/problem.ts";
import type { Rows } from "../../../model/rows/reduction.ts";
import { formatCount, formatNumber } from "../../../numeric/format.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import { curveSeries } from "../../charts/constraints.ts";
import { hull } from "../../charts/extent.ts";
import type { Series } from "../../charts/types.ts";
import { axisOver, narrowed, shareAt } from "../axis.ts";
import type { Axis } from "../types.ts";
import { countedFits } from "./counted-fits.ts";
import type { Design, Draft } from "./design.ts";
import { trace } from "./traces.ts";

/** Of more rows than this, one is drawn for each cell of a grid about as fine as a point is wide. */
const MOST_ROWS = 3000;
const GRID = { columns: 260, rows: 90 };
/** Keeps the first and the last point off the frame. */
const MARGIN = 0.02;
/** The share of a linear axis in which points cannot be told apart. */
const CROWDED = 0.1;
const MOST_FITS = 4;

type Values = Float64Array;

/** Every zoom asks for these again. */
const fitsOf = new WeakMap<Problem, readonly Fit[]>();
const fittedAt = new WeakMap<Fit, { readonly key: string; readonly values: Values }>();

function valuesOf({ graph, x, problem }: Design, { modelled, measured }: Fit): Values {
  if (typeof modelled === "number") return (problem.rows as Rows).cells.valuesOf(modelled, measured.values.length, x);
  const values = new Float64Array(graph.size);
  const read = (node: NodeId): number => values[node];
  for (const node of graph.reachable(modelled)) {
    const [kind, leaf] = [graph.kind[node], graph.value[node]];
    values[node] = kind === "variable" ? x[leaf] : isLeaf(kind) ? leaf : valueOf(graph, node, read);
  }
  return Float64Array.from(modelled, read);
}

/** The rows within a range of x that show. Every outlier is among them, since it has a cell to itself. */
function rowsToDraw(x: Values, y: Values, axis: Axis): number[] {
  const [left, right] = axis.range;
  const rows: number[] = [];
  let [bottom, top] = [Infinity, -Infinity];
  for (let row = 0; row < x.length; row++) {
    if (!(left <= x[row] && x[row] <= right && Number.isFinite(y[row]))) continue;
    rows.push(row);
    bottom = Math.min(bottom, y[row]);
    top = Math.max(top, y[row]);
  }
  if (rows.length <= MOST_ROWS) return rows;
  const taken = new Uint8Array((GRID.columns + 1) * (GRID.rows + 1));
  return rows.filter((row) => {
    const across = Math.floor(GRID.columns * shareAt(axis, x[row]));
    const cell = across * (GRID.rows + 1) + Math.floor((GRID.rows * (y[row] - bottom)) / (top - bottom || 1));
    return taken[cell] === 0 && (taken[cell] = 1) === 1;
  });
}

function points(label: string, x: Values, y: Values, axis: Axis): Series {
  const rows = rowsToDraw(x, y, axis);
  const notes = rows.map((row) => `row ${row + 1} of the data`);
  return { label, style: "points", colour: 0, x: rows.map((row) => x[row]), y: rows.map((row) => y[row]), notes };
}

/** A `let` is drawn between the rows too. Any other formula is known at the rows alone. */
function fittedCurve(design: Design, fit: Fit, x: Values, fitted: Values, axis: Axis): Series {
  const { on, graph } = design;
  const defined = fit.definition === null ? undefined : on.functions.get(fit.definition);
  const node = defined && on.attempt(defined.body, () => applyDefined(on, defined.body, defined, [graph.index(0)]));
  if (typeof node === "number") {
    const indexSet = { names: [axis.name], ranges: [[axis.range]], where: [] };
    const [curve] = trace(design, [node], indexSet, { along: 0, through: [0], notes: [] }, axis);
    return curveSeries(`fitted ${fit.definition}`, curve);
  }
  const rows = rowsToDraw(x, fitted, axis).sort((a, b) => x[a] - x[b]);
  return { label: "fitted", x: rows.map((row) => x[row]), y: rows.map((row) => fitted[row]) };
}

/** Evenly spread rows span decades too if the first is near 0. Logarithmic only where most would crowd at one end. */
function axisFor(name: string, values: Values, extent: Range): Axis {
  const axis = axisOver(name, [extent]);
  const crowded = values.reduce((count, value) => count + Number(value < CROWDED * extent[1]), 0);
  return 2 * crowded > values.length ? axis : { ...axis, scale: "linear" };
}

function summarise(residuals: Values): string {
  const worst = residuals.reduce((most, value, row) => (Math.abs(value) > Math.abs(residuals[most]) ? row : most), 0);
  const spread = Math.sqrt(residuals.reduce((sum, value) => sum + value ** 2, 0) / residuals.length);
  const thinned = residuals.length > MOST_ROWS ? " Points that would lie on one another are drawn once." : "";
  const largest = `The largest is ${formatNumber(residuals[worst], 4)}, in row ${worst + 1}.`;
  return `The root mean square over ${formatCount(residuals.length, "row")} is ${formatNumber(spread, 4)}. ${largest}${thinned}`;
}

/** Against the one column that the formula reads. With several, against the fitted value itself. */
function draftsOf(design: Design, fit: Fit, position: number): Draft[] {
  const { header } = fit.measured;
  const [measured, key, known] = [fit.measured.values, design.x.join(), fittedAt.get(fit)];
  const fitted = known?.key === key ? known.values : valuesOf(design, fit);
  fittedAt.set(fit, { key, values: fitted });
  const input = fit.inputs.length === 1 ? fit.inputs[0] : null;
  const across = input ? input.values : fitted;
  const extent = hull(across);
  if (extent[0] > extent[1]) return [];
  const axis = axisFor(input?.header ?? `fitted ${header}`, across, extent);
  const [low, high] = axis.range;
  const [room, factor] = [MARGIN * (high - low), (high / low) ** MARGIN];
  const range: Range = axis.scale === "log" ? [low / factor, high * factor] : [low - room, high + room];
  const x = { label: axis.name, scale: axis.scale, range };

  const drawFit: Draft["draw"] = (view) => {
    const inSight = narrowed(axis, view?.[0]);
    const line = input
      ? fittedCurve(design, fit, across, fitted, inSight)
      : { label: "exact fit", x: axis.range, y: axis.range };
    const series = [points("measured", across, measured, inSight), { ...line, colour: "path" as const }];
    return { title: `Fit to ${header}`, x, y: { label: header }, series, resamples: true };
  };
  const drawResiduals: Draft["draw"] = (view) => {
    const residuals = measured.map((value, row) => value - fitted[row]);
    const series = [points("residual", across, residuals, narrowed(axis, view?.[0]))];
    const [y, caption] = [{ label: "measured − fitted" }, summarise(residuals)];
    return { title: `Residuals of ${header}`, x, y, series, caption, reference: 0, resamples: true };
  };
  return [
    { id: `fit ${position}`, group: "fit", draw: drawFit },
    { id: `residuals ${position}`, group: "fit", draw: drawResiduals },
  ];
}

export function fitDrafts(design: Design): Draft[] {
  const fits = fitsOf.get(design.problem) ?? [...(design.problem.fits ?? []), ...countedFits(design)];
  fitsOf.set(design.problem, fits);
  const isFirst = ({ measured }: Fit, k: number): boolean =>
    k === fits.findIndex((fit) => fit.measured.data === measured.data && fit.measured.header === measured.header);
  return fits
    .filter(isFirst)
    .slice(0, MOST_FITS)
    .flatMap((fit, k) => draftsOf(design, fit, k));
}
