/** A path in the plane, among its obstacles and walls. */
import { ON_INDICES } from "../../../expression/graph.ts";
import { formatNumber } from "../../../numeric/format.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import { hull } from "../../charts/extent.ts";
import type { Series } from "../../charts/types.ts";
import { axisOver } from "../axis.ts";
import type { Axis } from "../types.ts";
import type { Design, Draft } from "./design.ts";
import type { Limit } from "./limits.ts";
import { pathsOf, type Clearance, type Path } from "./paths.ts";
import { circle, planeCurve, throughout, trace } from "./traces.ts";

/** Points at equal steps of the index show where the path is quick. */
const STEPS = 20;
const MARGIN = 0.08;
/** A wall is drawn this many times longer than the picture, which a round circle may widen. */
const WALL_LENGTH = 20;
const MOST_PATHS = 4;
const ALONG = { along: 0, through: [0], notes: [] };

/** A circle that moves or changes its size is drawn where the path comes nearest to it. */
function circlesOf(design: Design, { nodes, centre, low, high, limit }: Clearance): Series[] {
  const { graph } = design;
  const [across, up] = nodes.map((node, axis) => graph.apply("subtract", node, centre[axis]));
  return [low, high].flatMap((radius, side): Series[] => {
    if (radius === null) return [];
    const isMoving = [radius, ...centre].some((node) => graph.dependsOn(node, ON_INDICES));
    let nearest = 0;
    if (isMoving) {
      const axis = axisOver(limit.window.names[0], limit.window.ranges[0]);
      const [dx, dy, reach] = trace(design, [across, up, radius], limit.window, ALONG, axis);
      const gaps = reach.values.map((r, k) =>
        Math.abs(Math.hypot(dx.values[k] ?? 0, dy.values[k] ?? 0) - (r ?? Infinity)),
      );
      nearest = reach.positions[gaps.indexOf(hull(gaps)[0])];
    }
    const [x, y, size] = [...centre, radius].map((node) => design.numberOf(node, [nearest]));
    if (!(size > 0 && Number.isFinite(x + y + size))) return [];
    const label = `${side === 0 ? "keep out" : "keep within"}${isMoving ? ", when nearest" : ""}`;
    return [{ label, colour: "danger", shade: side === 0 ? "inside" : "outside", ...circle([x, y], size) }];
  });
}

/** Constant bounds on one coordinate that hold all the way. */
function wallsOf(
  design: Design,
  { nodes }: Path,
  limits: readonly Limit[],
  axis: Axis,
  box: readonly Range[],
): Series[] {
  return limits.flatMap(({ term, low, high, window }) => {
    const which = nodes.findIndex((node) => node === design.quantityOf(term));
    if (which < 0 || window.where.length > 0 || window.ranges.join() !== axis.range.join()) return [];
    const [from, to] = box[1 - which];
    const ends = [from - WALL_LENGTH * (to - from), to + WALL_LENGTH * (to - from)];
    return [low, high].flatMap((bound, side): Series[] => {
      if (bound === null || design.uses(bound, ON_INDICES)) return [];
      const at = ends.map(() => design.numberOf(bound));
      const shade = (["left", "right", "below", "above"] as const)[2 * which + side];
      return [{ label: "keep out", colour: "danger", shade, x: which === 0 ? at : ends, y: which === 0 ? ends : at }];
    });
  });
}

function boxOf(series: readonly Series[]): Range[] {
  const drawn = series.flatMap(({ x, y }) => y.flatMap((up, k) => (up === null ? [] : [[x[k], up]])));
  const box = [0, 1].map((axis) => hull(drawn.map((point) => point[axis])));
  const room = MARGIN * Math.max(...box.map(([low, high]) => high - low));
  return box.map(([low, high]) => (room > 0 ? [low - room, high + room] : [-1, 1]));
}

function planOf(
  design: Design,
  paths: readonly Path[],
  limits: readonly Limit[],
  clearances: readonly Clearance[],
): ReturnType<Draft["draw"]> {
  const [{ labels, limit }] = paths;
  const [name] = limit.window.names;
  const times = limits.flatMap(({ window }) => (window.names.join() === name ? window.ranges[0].flat() : []));
  const axis = axisOver(name, [hull(times)]);
  const [from, to] = axis.range;
  const steps = Array.from({ length: STEPS + 1 }, (_, k) => from + (k * (to - from)) / STEPS);
  const curves = paths.flatMap(({ nodes }, colour): Series[] => {
    const [across, up] = trace(design, nodes, throughout(limit.window, 0, axis), ALONG, axis);
    const [x, y] = nodes.map((node) => steps.map((step) => design.numberOf(node, [step])));
    const notes = steps.map((step) => `${name} = ${formatNumber(step, 6)}`);
    const isKnown = (_: unknown, k: number): boolean => Number.isFinite(x[k] + y[k]);
    const dots = { x: x.filter(isKnown), y: y.filter(isKnown), notes: notes.filter(isKnown) };
    return [
      { label: paths.length > 1 ? `path ${colour + 1}` : "path", colour, ...planeCurve(across, up) },
      { label: `equal steps of ${name}`, colour, style: "points", ...dots },
      { label: "start", colour: "ink", style: "marks", x: dots.x.slice(0, 1), y: dots.y.slice(0, 1) },
    ];
  });
  const own = clearances.filter(({ nodes }) => paths.some((path) => path.nodes.join() === nodes.join()));
  const series = [...curves, ...own.flatMap((clearance) => circlesOf(design, clearance))];
  const box = boxOf(series);
  return {
    title: "Path in the plane",
    x: { label: labels[0], range: box[0] },
    y: { label: labels[1], range: box[1] },
    series: [...series, ...wallsOf(design, paths[0], limits, axis, box)],
    equalUnits: true,
  };
}

export function pathDrafts(design: Design, limits: readonly Limit[], clearances: readonly Clearance[]): Draft[] {
  const paths = pathsOf(design, limits, clearances).slice(0, MOST_PATHS);
  return paths.length === 0
    ? []
    : [{ id: "path 0", group: "path", draw: () => planOf(design, paths, limits, clearances) }];
}
