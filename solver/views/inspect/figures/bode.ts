/** A response's magnitude in decibels and its phase, against the mask that the statements put on them. */
import { ON_INDICES, type Graph, type NodeId } from "../../../expression/graph.ts";
import { argument } from "../../../language/expand/complex-functions.ts";
import { divide, imaginaryPart, isReal, magnitude, realPart, type Scalar } from "../../../language/expand/complex.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { chartAxis, curveSeries } from "../../charts/constraints.ts";
import { hull } from "../../charts/extent.ts";
import type { Series } from "../../charts/types.ts";
import { narrowed } from "../axis.ts";
import { fieldOf } from "../field.ts";
import { finiteOrNull } from "../../../numeric/dense.ts";
import type { Axis } from "../types.ts";
import type { Design, Draft } from "./design.ts";
import { frequencyAxis, membersOf, sharingCharts, type Member } from "./frequencies.ts";
import type { Band } from "./responses.ts";
import { slicesOf, throughout, trace } from "./traces.ts";

const DEGREES = 180 / Math.PI;
/** In decibels. A zero of the response is a level of −∞, so only this much is shown below the mask, or below the top. */
const DEPTH_BELOW_MASK = 30;
const DEPTH_WITHOUT_MASK = 160;
/** Sampling follows a level down to this size, which stands for a zero. */
const SILENCE = 1e-15;
/** A band between two limits gets a chart of its own where it takes less than this share of the height. */
const NARROW_BAND = 0.15;
const MARGIN = 0.06;
const MOST_CHARTS = 4;

const MASK = { label: "mask", colour: "danger" } as const;
const SIDES = ["below", "above"] as const;

const decibels = (graph: Graph, size: NodeId): NodeId =>
  graph.apply("multiply", graph.constant(20), graph.apply("log10", size));
const levelsOf = (series: readonly Series[]): Range => hull(series.flatMap(({ y }) => y.map((value) => value ?? NaN)));
const nearestTurn = (degrees: number): number => 360 * Math.round(degrees / 360);

/** The least and the most size that a band allows. */
function sizeLimits(graph: Graph, { on, low, high, target }: Band): (NodeId | null)[] {
  if (on !== "size") return [];
  if (target === null || high === null) return [low, high];
  return (["subtract", "add"] as const).map((side) => graph.apply(side, magnitude(graph, target), high));
}

/** The same for the phase. A disc around the target is seen from 0 under the angle asin(radius/|target|). */
function phaseLimits(graph: Graph, { on, low, high, target }: Band): (NodeId | null)[] {
  if (on === "phase") return [low, high];
  if (target === null || high === null) return [];
  const spread = graph.apply("asin", graph.apply("divide", high, magnitude(graph, target)));
  return (["subtract", "add"] as const).map((side) => graph.apply(side, argument(graph, target), spread));
}

function sizeMask(design: Design, bands: readonly Band[], axis: Axis): Series[] {
  const { graph } = design;
  const drawn = new Set<string>();
  return bands.flatMap((band) =>
    sizeLimits(graph, band).flatMap((limit, side) => {
      const key = `${limit} ${side} ${band.indexSet.ranges[band.along]}`;
      if (limit === null || drawn.has(key)) return [];
      drawn.add(key);
      const [slice] = slicesOf(band.window, band.along);
      const [curve] = trace(design, [decibels(graph, limit)], band.indexSet, slice, axis);
      return curve.positions.length === 0 ? [] : [{ ...curveSeries("", curve), ...MASK, shade: SIDES[side] }];
    }),
  );
}

const edgesOf = (bands: readonly Band[]): number[] => bands.flatMap(({ window, along }) => window.ranges[along].flat());

const rangeOf = (band: Band): Range => hull(edgesOf([band]));

function magnitudeFigure(design: Design, bands: readonly Band[], whole: Axis, view?: Range): ReturnType<Draft["draw"]> {
  const { graph } = design;
  const axis = narrowed(whole, view);
  const curves = membersOf(bands).map(({ label, stated, slice }) => {
    const [{ value, window }] = stated;
    const level = decibels(graph, graph.apply("max", magnitude(graph, value), graph.constant(SILENCE)));
    const [curve] = trace(design, [level], throughout(window, slice.along, axis), slice, axis, edgesOf(stated));
    return { series: curveSeries(label, curve), undefinedOn: curve.undefinedOn };
  });
  const mask = sizeMask(design, bands, axis);
  const series = [...curves.map((curve) => curve.series), ...mask];
  const [lowest, top] = levelsOf(series);
  const ceilings = levelsOf(mask.filter(({ shade }) => shade === "above"));
  const floor = mask.length > 0 ? Math.min(ceilings[0], levelsOf(mask)[1]) - DEPTH_BELOW_MASK : -Infinity;
  const bottom = Math.max(lowest, floor, top - DEPTH_WITHOUT_MASK);
  const room = MARGIN * (top - bottom);
  return {
    title: `Magnitude of ${bands[0].label}`,
    x: chartAxis(whole),
    y: { label: "magnitude (dB)", ...(room > 0 && { range: [bottom - room, top + room] }) },
    series,
    ...(mask.length === 0 && bottom < 0 && top > 0 && { reference: 0 }),
    undefinedOn: curves[0].undefinedOn,
    resamples: true,
  };
}

/** In degrees, and without jumps of a whole turn. */
function unwrappedPhase(cosines: readonly (number | null)[], sines: readonly (number | null)[]): (number | null)[] {
  let last: number | null = null;
  return cosines.map((cosine, k) => {
    if (cosine === null) return null;
    const phase = DEGREES * Math.atan2(sines[k] ?? 0, cosine);
    // Two integrators begin near −180°, which is +180° too. Lag is what a reader expects.
    return (last = phase + nearestTurn((last ?? -80) - phase));
  });
}

/** The mask is moved by whole turns to where the curve is. */
function phaseMask(design: Design, band: Band, { slice }: Member<Band>, { x, y }: Series): Series[] {
  const { graph, problem } = design;
  const points = Float64Array.from(x.flatMap((position) => slice.through.with(slice.along, position)));
  const isInBand = (position: number): boolean =>
    band.indexSet.ranges[band.along].some(([low, high]) => low <= position && position <= high);
  return phaseLimits(graph, band).flatMap((limit, side) => {
    if (limit === null || band.indexSet.names.length !== slice.through.length) return [];
    const field = fieldOf(problem, limit, band.indexSet);
    const [values, admitted] = [field.values(design.x, points), field.admits(design.x, points)];
    const levels = y.map((phase, k) => {
      if (phase === null || !admitted[k] || !isInBand(x[k])) return null;
      const level = DEGREES * values[k];
      return finiteOrNull(level + nearestTurn(band.on === "phase" ? phase : phase - level));
    });
    return levels.some((level) => level !== null) ? [{ ...MASK, x, y: levels, shade: SIDES[side] }] : [];
  });
}

function phaseFigure(design: Design, bands: readonly Band[], axis: Axis): ReturnType<Draft["draw"]> {
  const { graph } = design;
  const direction = (z: Scalar): NodeId[] =>
    [realPart(z), imaginaryPart(graph, z)].map((part) => graph.apply("divide", part, magnitude(graph, z)));
  const members = membersOf(bands);
  const curves = members.map(({ label, stated, slice }): Series => {
    const [{ value, window }] = stated;
    const set = throughout(window, slice.along, axis);
    const [cosine, sine] = trace(design, direction(value), set, slice, axis, edgesOf(stated));
    return { label, x: cosine.positions, y: unwrappedPhase(cosine.values, sine.values) };
  });
  const mask = members[0].stated.flatMap((band) => phaseMask(design, band, members[0], curves[0]));
  const y = { label: "phase (degrees)" };
  return { title: `Phase of ${bands[0].label}`, x: chartAxis(axis), y, series: [...curves, ...mask] };
}

/** Beside the slope of a delay, the limits on the phase lie too close to be told apart. This takes the target's off. */
function phaseErrorFigure(design: Design, bands: readonly Band[], whole: Axis): ReturnType<Draft["draw"]> {
  const { graph } = design;
  const band = bands.find(({ target }) => target !== null && !isReal(target));
  if (band === undefined || band.target === null || band.high === null) return null;
  const value = divide(graph, band.value, band.target);
  const high = graph.apply("divide", band.high, magnitude(graph, band.target));
  const figure = phaseFigure(
    design,
    [{ ...band, value, high, target: graph.constant(1) }],
    narrowed(whole, rangeOf(band)),
  );
  return figure && { ...figure, title: `Phase of ${band.label}, less that of its target`, reference: 0 };
}

/** The first band that is confined from both sides, enlarged, if the whole chart would hide its ripple. */
function bandFigure(design: Design, bands: readonly Band[], whole: Axis, view?: Range): ReturnType<Draft["draw"]> {
  const sides = groupBy(bands, (band) => rangeOf(band).join());
  for (const together of sides.values()) {
    const axis = narrowed(whole, rangeOf(together[0]));
    const mask = sizeMask(design, together, axis);
    if (!SIDES.every((side) => mask.some(({ shade }) => shade === side))) continue;
    const [low, high] = levelsOf(mask);
    const [bottom, top] = magnitudeFigure(design, bands, whole)?.y.range ?? [low, high];
    const figure = high - low < NARROW_BAND * (top - bottom) && magnitudeFigure(design, together, axis, view);
    if (figure) return { ...figure, title: `Pass band of ${bands[0].label}` };
  }
  return null;
}

export function bodeDrafts(design: Design, stated: readonly Band[], choice?: Axis["scale"]): Draft[] {
  const unbounded = { on: "size", low: null, high: null, target: null, loop: null } as const;
  const loops = stated.flatMap(({ loop }): Band[] => (loop ? [{ ...loop, ...unbounded }] : []));
  const all = [...stated, ...loops].filter(({ value }) => design.uses(value, ON_INDICES));
  return sharingCharts(all)
    .slice(0, MOST_CHARTS)
    .flatMap((bands, k) => {
      const axis = frequencyAxis(design, bands, choice);
      const hasScaleChoice = axis.range[0] >= 0;
      const draft = (name: string, draw: (view?: Range) => ReturnType<Draft["draw"]>): Draft => ({
        id: `${name} ${k}`,
        group: "response",
        draw(view) {
          const figure = draw(view?.[0]);
          return figure && { ...figure, hasScaleChoice };
        },
      });
      // The phase of a sensitivity says little that the loop's does not.
      const hasPhase = bands.some(({ value, loop, on }) => !isReal(value) && (loop === null || on === "phase"));
      return [
        draft("magnitude", (view) => magnitudeFigure(design, bands, axis, view)),
        draft("band", (view) => bandFigure(design, bands, axis, view)),
        ...(hasPhase ? [draft("phase", () => phaseFigure(design, bands, axis))] : []),
        draft("phase error", () => phaseErrorFigure(design, bands, axis)),
      ];
    });
}
