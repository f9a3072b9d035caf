/** A feedback loop in the complex plane, with the circles that limits on its sensitivities keep it out of. */
import { ON_INDICES } from "../../../expression/graph.ts";
import { imaginaryPart, magnitude, realPart } from "../../../language/expand/complex.ts";
import { formatNumber } from "../../../numeric/format.ts";
import type { Series } from "../../charts/types.ts";
import type { Design, Draft } from "./design.ts";
import { frequencyAxis, keyOf, membersOf, sharingCharts } from "./frequencies.ts";
import { middleOf } from "./limits.ts";
import type { Band, Response } from "./responses.ts";
import { circle, planeCurve, throughout, trace } from "./traces.ts";

/** Two sizes that agree this well at a frequency are the same function. */
const SAME = 1e-9;
/** What decides stability happens near −1 and the unit circle. */
const IN_SIGHT = { x: [-2.2, 1.2], y: [-1.5, 1.2] } as const;
const MOST_CHARTS = 2;

/** For a constant limit on |1 + L|, |1/(1 + L)| or |L/(1 + L)|, and any constant multiple of these. */
function circleOf(design: Design, { value, low, high, target, on, window, along }: Band, loop: Response): Series[] {
  const { graph } = design;
  if (on !== "size" || target !== null) return [];
  const middle = middleOf(window);
  const samples = [0.37, 1].map((share) => {
    const point = middle.with(along, share * middle[along]);
    const nodes = [magnitude(graph, value), realPart(loop.value), imaginaryPart(graph, loop.value)];
    const [size, re, im] = nodes.map((node) => design.numberOf(node, point));
    const distance = Math.hypot(1 + re, im);
    return [size / distance, size * distance, (size * distance) / Math.hypot(re, im)];
  });
  const [ofDistance, ofSensitivity, ofComplement] = samples[0].map((factor, form) => {
    const bound = form === 0 ? low : high;
    const isConstant = bound !== null && !graph.dependsOn(bound, ON_INDICES);
    return isConstant && Math.abs(factor / samples[1][form] - 1) < SAME ? design.numberOf(bound) / factor : NaN;
  });
  const radius = ofDistance || 1 / ofSensitivity;
  const look = { colour: "danger", shade: "inside" } as const;
  if (radius > 0) return [{ ...look, label: `|1 + L| < ${formatNumber(radius, 4)}`, ...circle([-1, 0], radius) }];
  const excess = ofComplement ** 2 - 1;
  if (!(ofComplement > 0) || excess === 0) return [];
  const label = `|L/(1 + L)| > ${formatNumber(ofComplement, 4)}`;
  const outline = circle([-(ofComplement ** 2) / excess, 0], ofComplement / Math.abs(excess));
  return [{ ...look, label, ...outline, shade: excess > 0 ? "inside" : "outside" }];
}

function nyquistFigure(design: Design, loops: readonly Response[], bands: readonly Band[]): ReturnType<Draft["draw"]> {
  const { graph } = design;
  const axis = frequencyAxis(design, loops);
  const curves = membersOf(loops).map(({ label, stated: [{ value, window }], slice }): Series => {
    const parts = [realPart(value), imaginaryPart(graph, value)];
    // An integrator's gain would dwarf the rest, so the sampling also follows L/(1 + |L|).
    const scale = graph.apply("add", graph.constant(1), magnitude(graph, value));
    const nodes = [...parts, ...parts.map((part) => graph.apply("divide", part, scale))];
    const [re, im] = trace(design, nodes, throughout(window, slice.along, axis), slice, axis);
    return { label, ...planeCurve(re, im) };
  });
  const keys = new Set(loops.map(keyOf));
  const circles = bands.flatMap((band) =>
    band.loop && keys.has(keyOf(band.loop)) ? circleOf(design, band, band.loop) : [],
  );
  const distance = curves
    .flatMap(({ x, y }) => y.map((im, k) => (im === null ? Infinity : Math.hypot(1 + x[k], im))))
    .reduce((least, each) => Math.min(least, each), Infinity);
  return {
    title: `Nyquist curve of ${loops[0].label}`,
    x: { label: "real part", range: IN_SIGHT.x },
    y: { label: "imaginary part", range: IN_SIGHT.y },
    series: [
      ...curves,
      ...new Map(circles.map((one) => [one.label, one])).values(),
      { label: "unit circle", colour: "muted", ...circle([0, 0], 1) },
      { label: "−1", colour: "ink", style: "marks", x: [-1], y: [0] },
    ],
    caption: `As drawn, it passes −1 at a distance of ${formatNumber(distance, 4)}: a peak sensitivity of ${formatNumber(1 / distance, 4)}.`,
    reference: 0,
    equalUnits: true,
  };
}

export function nyquistDrafts(design: Design, bands: readonly Band[]): Draft[] {
  return sharingCharts(bands.flatMap(({ loop }) => loop ?? []))
    .slice(0, MOST_CHARTS)
    .map((loops, k) => ({ id: `nyquist ${k}`, group: "nyquist", draw: () => nyquistFigure(design, loops, bands) }));
}
