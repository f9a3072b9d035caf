import type { IndexSet, Problem } from "../../model/problem.ts";
import { axesOf, narrowed } from "./axis.ts";
import { curvesOf } from "./curve.ts";
import { BUDGET, fieldOf } from "./field.ts";
import { vectorOf } from "./point.ts";
import { surfaceOf } from "./surface.ts";
import { PlotError, readAxes, readEntries, type Entry } from "./typed-plot.ts";
import type { Axis, ExpressionsPicture, ExpressionsRequest, Landmark } from "./types.ts";

/** Over a constraint's own indices, in their own ranges, a plot keeps to that constraint's `where`. */
function indexSetOf({ constraints }: Problem, axes: readonly Axis[], { plot }: ExpressionsRequest): IndexSet {
  const names = axes.map(({ name }) => name);
  const isUntouched = plot.indices.every(({ from, to }) => (from + to).trim() === "");
  const namesakes = constraints.filter(({ indexSet }) => axes.length > 1 && indexSet.names.join() === names.join());
  const spans = (some: readonly Axis[]): string => some.map(({ range }) => range).join();
  const own = namesakes.find(({ indexSet }) => isUntouched || spans(axesOf(indexSet)) === spans(axes));
  return { names, ranges: axes.map(({ range }) => [range]), where: own?.indexSet.where ?? [] };
}

/** The landmarks' positions along the index called `name`. */
function seedsOf({ constraints }: Problem, landmarks: readonly Landmark[], name: string): number[] {
  return landmarks.flatMap(({ constraint, index }) =>
    index.filter((_, axis) => constraints.at(constraint)?.indexSet.names[axis] === name),
  );
}

function draw(original: Problem, request: ExpressionsRequest): ExpressionsPicture {
  const { plot, view, landmarks = [] } = request;
  const x = vectorOf(original, request.at);
  const axes = readAxes(original, x, request);
  const isShape = axes.length === 1 && plot.against.trim() !== "";
  const entries = plot.expressions.map((written, position): Entry => ({ field: "expression", position, written }));
  if (isShape) entries.push({ field: "against", position: 0, written: plot.against });
  const names = axes.map(({ name }) => name);
  const { problem, nodes } = readEntries(request, entries, names);

  const indexSet = indexSetOf(problem, axes, request);
  const fields = nodes.map((node) => fieldOf(problem, node, indexSet));
  const inSight = axes.map((axis, k) => narrowed(axis, view?.[k]));
  const budget = BUDGET / plot.expressions.length;
  if (axes.length > 1) {
    const sheet = { plane: [0, 1] as const, axes: inSight, through: [0, 0], peaks: [] };
    return { kind: "surfaces", axes, surfaces: fields.map((field) => surfaceOf(field, x, sheet, budget)) };
  }
  const cut = { along: 0, axis: inSight[0], through: [0], seeds: seedsOf(problem, landmarks, names[0]) };
  if (!isShape) return { kind: "curves", axes, curves: fields.flatMap((field) => curvesOf([field], x, cut, budget)) };
  const shapes = fields.slice(0, -1).map((field) => {
    const [curve, across] = curvesOf([field, fields[fields.length - 1]], x, cut, budget);
    return { curve, horizontal: across.values };
  });
  return { kind: "shapes", shapes };
}

/** A fault in what was typed is an answer, since it is to be shown in place. */
export function plotExpressions(problem: Problem, request: ExpressionsRequest): ExpressionsPicture {
  try {
    return draw(problem, request);
  } catch (error) {
    if (error instanceof PlotError) return { kind: "faults", faults: error.faults };
    throw error;
  }
}
