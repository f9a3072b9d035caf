/** An index set that depends on the variables, where it has come to rest, beside where its constraints fail. */
import { isMoving } from "../../../model/index-set.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import { formatNumber } from "../../../numeric/format.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { chartAxis, CONSTRAINT_LABEL, curveSeries, ringSeries } from "../../charts/constraints.ts";
import type { Series } from "../../charts/types.ts";
import { axesOf, positionAt } from "../axis.ts";
import { ringsAbove } from "../contours.ts";
import { fieldOf } from "../field.ts";
import { setPictureOf } from "../moving-set.ts";
import type { Axis } from "../types.ts";
import type { Design, Draft } from "./design.ts";
import { throughout, trace } from "./traces.ts";

/** Shares of the set's own size: the room that is shown around it, and that is sampled, for a chart of any shape. */
const SHOWN = 0.25;
const SAMPLED = 2.5;
const SIDE = 241;
/** Where a constraint holds with more room than this, a landmark says nothing of the shape. */
const SLACK = 1e-4;
const MOST_SETS = 4;
const MOST_CONSTRAINTS = 8;
const EMPTY = "The set is empty at this point, so its constraints ask nothing.";

function widened({ name, range: [low, high] }: Axis, share: number): Axis {
  const range: Range = [low - share * (high - low), high + share * (high - low)];
  return { name, range, scale: "linear" };
}

function lineFigure(design: Design, positions: readonly number[]): ReturnType<Draft["draw"]> {
  const { inView, x } = design;
  const { indexSet } = inView.constraints[positions[0]];
  const { stretches } = setPictureOf(inView, positions[0], x, null);
  const axis = widened(axesOf(indexSet)[0], SHOWN);
  const slice = { along: 0, through: [0], notes: [] };
  const curves = positions.map((position) => {
    const { label, node } = inView.constraints[position];
    return curveSeries(label, trace(design, [node], throughout(indexSet, 0, axis), slice, axis, stretches.flat())[0]);
  });
  const set = stretches.map((ends): Series => ({
    label: "the set",
    colour: "path",
    style: "line-points",
    x: ends,
    y: [0, 0],
  }));
  const listed = stretches.map((ends) => `[${ends.map((end) => formatNumber(end, 6)).join(", ")}]`).join(" and ");
  return {
    title: `The set of ${axis.name} at this point`,
    x: chartAxis(axis),
    y: { label: `${CONSTRAINT_LABEL} over the set` },
    series: [...curves, ...set],
    caption: set.length === 0 ? EMPTY : `${axis.name} ranges over ${listed}.`,
    reference: 0,
  };
}

function planeFigure(design: Design, positions: readonly number[]): ReturnType<Draft["draw"]> {
  const { inView, x, landmarks } = design;
  const { indexSet } = inView.constraints[positions[0]];
  const own = axesOf(indexSet);
  const { outline } = setPictureOf(inView, positions[0], x, { plane: [0, 1], axes: own, through: [0, 0], peaks: [] });
  const axes = own.map((axis) => widened(axis, SAMPLED));
  const points = Float64Array.from({ length: 2 * SIDE ** 2 }, (_, k) => {
    const node = k >> 1;
    return positionAt(axes[k % 2], (k % 2 === 0 ? node % SIDE : Math.floor(node / SIDE)) / (SIDE - 1));
  });
  const failing = positions.map((position): Series => {
    const values = fieldOf(inView, inView.constraints[position].node, indexSet).values(x, points);
    const rings = ringsAbove(
      { axes, side: SIDE },
      values.map((value) => (Number.isNaN(value) ? 1 : value)),
      0,
    );
    return { ...ringSeries("a constraint fails", rings), colour: "danger", shade: "inside" };
  });
  const active = landmarks.filter(
    ({ constraint, index }) =>
      positions.includes(constraint) &&
      index.length === 2 &&
      !(design.numberOf(inView.constraints[constraint].node, index) < -SLACK),
  );
  const [across, up] = [0, 1].map((axis) => active.map(({ index }) => index[axis]));
  const series: Series[] = [
    { ...ringSeries("the set", outline), colour: 0, shade: "inside" },
    ...failing,
    { label: "active or worst point", colour: "ink", style: "marks", x: across, y: up },
  ];
  return {
    title: `The set of ${indexSet.names.join(" and ")} at this point`,
    x: chartAxis(widened(own[0], SHOWN)),
    y: chartAxis(widened(own[1], SHOWN)),
    series: series.filter((one) => one.x.length > 0),
    ...(outline.length === 0 && { caption: EMPTY }),
    equalUnits: true,
  };
}

/** Sets of more than two indices are outlined in their constraints' heat maps instead. */
export function setDrafts(design: Design): Draft[] {
  const { graph, constraints } = design.problem;
  const moving = [...constraints.keys()].filter((position) => {
    const { indexSet } = constraints[position];
    return indexSet.names.length <= 2 && isMoving(graph, indexSet);
  });
  const sets = groupBy(moving, (position) => JSON.stringify(constraints[position].indexSet));
  return [...sets.values()].slice(0, MOST_SETS).map((positions, k) => {
    const figure = constraints[positions[0]].indexSet.names.length === 1 ? lineFigure : planeFigure;
    return { id: `set ${k}`, group: "set", draw: () => figure(design, positions.slice(0, MOST_CONSTRAINTS)) };
  });
}
