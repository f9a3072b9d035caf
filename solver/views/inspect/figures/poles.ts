/** The roots of a polynomial, against the line or the circle that limits them. */
import { valuesAt } from "../../../expression/values.ts";
import { describeIndex } from "../../../model/naming.ts";
import type { RootLimit } from "../../../model/problem.ts";
import { formatNumber } from "../../../numeric/format.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import { hull } from "../../charts/extent.ts";
import type { Series } from "../../charts/types.ts";
import { axesOf, positionAt } from "../axis.ts";
import { fieldOf } from "../field.ts";
import { inView } from "../window.ts";
import type { Design, Draft } from "./design.ts";
import { rootsOf } from "./roots.ts";
import { circle } from "./traces.ts";

/** About how many members of a family of polynomials are drawn, and how many along one index at most. */
const FAMILY = 250;
const LONGEST_SIDE = 25;
const MARGIN = 0.15;
/** The line is drawn this many times longer than the picture, which equal units may widen. */
const LINE_LENGTH = 20;
const MOST_CHARTS = 4;

/** A grid over the earlier indices, with its corners if there are not too many. */
function familyOf(design: Design, { label, limit, indexSet }: RootLimit): number[][] {
  const { problem, x } = design;
  if (indexSet.names.length === 0) return [[]];
  const constraint = { label, line: 0, node: limit, equality: false, definesLevel: false, indexSet };
  const window = inView({ ...problem, constraints: [constraint] }, x).constraints[0].indexSet;
  const axes = axesOf(window);
  const side = Math.min(LONGEST_SIDE, Math.max(2, Math.floor(FAMILY ** (1 / axes.length))));
  const points = Array.from({ length: Math.min(side ** axes.length, 2 * FAMILY) }, (_, k) =>
    axes.map((axis, j) => positionAt(axis, (Math.floor(k / side ** j) % side) / (side - 1))),
  );
  const admitted = fieldOf(problem, limit, window).admits(x, Float64Array.from(points.flat()));
  const isInHole = (value: number, j: number): boolean =>
    window.ranges[j].some(([low], k) => k > 0 && window.ranges[j][k - 1][1] < value && value < low);
  return points.filter((point, k) => admitted[k] && !point.some(isInHole));
}

function poleFigure(design: Design, stated: RootLimit): ReturnType<Draft["draw"]> {
  const { label, measure, limit, coefficients, indexSet } = stated;
  const members = familyOf(design, stated).map((index) => {
    const [bound, ...values] = valuesAt(design.graph, [limit, ...coefficients], design.x, index);
    return { index, bound, roots: rootsOf(values) };
  });
  const poles = members.flatMap(({ index, roots }) => roots.map(([re, im]) => ({ re, im, index })));
  if (poles.length === 0) return null;
  const [x, y] = [poles.map(({ re }) => re), poles.map(({ im }) => im)];
  const [bound] = hull(members.map((member) => member.bound));
  const isDisc = measure === "abs";
  const outermost = hull(isDisc ? poles.map(({ re, im }) => Math.hypot(re, im)) : x)[1];
  const reach = Math.max(1, bound, outermost);
  const box = isDisc ? [0, 1].map((): Range => [-reach, reach]) : [hull([...x, bound, 0]), hull(y)];
  const size = Math.max(...box.map(([low, high]) => high - low)) || 1;
  const room = (isDisc ? MARGIN / 3 : MARGIN) * size;
  const [across, up] = box.map(([low, high]): Range => [low - room, high + room]);
  const look = { label: `${isDisc ? "radius" : "real part"} > ${formatNumber(bound, 6)}`, colour: "danger" } as const;
  const limits: Series[] = isDisc
    ? [
        { ...look, shade: "outside", ...circle([0, 0], bound) },
        { label: "unit circle", colour: "muted", ...circle([0, 0], 1) },
      ]
    : [{ ...look, shade: "right", x: [bound, bound], y: [-LINE_LENGTH * size, LINE_LENGTH * size] }];
  const isFamily = indexSet.names.length > 0;
  const notes = isFamily ? poles.map(({ index }) => describeIndex({ indexNames: indexSet.names, index })) : undefined;
  const among = isFamily ? ` at ${members.length} values of ${indexSet.names.join(", ")}` : "";
  return {
    title: `Poles under the constraint “${label}”`,
    x: { label: "real part", range: across },
    y: { label: "imaginary part", range: up },
    series: [{ label: "pole", colour: 0, style: isFamily ? "points" : "marks", x, y, notes }, ...limits],
    caption: `The largest ${isDisc ? "radius" : "real part"}${among} is ${formatNumber(outermost, 4)}.`,
    reference: 0,
    equalUnits: true,
  };
}

export function poleDrafts(design: Design): Draft[] {
  return (design.problem.rootLimits ?? [])
    .slice(0, MOST_CHARTS)
    .map((stated, k) => ({ id: `poles ${k}`, group: "poles", draw: () => poleFigure(design, stated) }));
}
