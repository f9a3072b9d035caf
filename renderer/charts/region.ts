/** The plane of two variables as a backdrop: the feasible region, and the objective's contours with their levels. */
import type { Contour, Pair, Region } from "../../solver/views/inspect/types.ts";
import { formatNumber } from "../../solver/numeric/format.ts";
import { formatOnAxis } from "../../solver/views/charts/scales.ts";
import type { Backdrop, Key, Pixel, Projection, Readout } from "./frame/scene.ts";
import { translucent, type Theme } from "./frame/theme.ts";

const ATTAINED_DASHES = [5, 4];
/** In pixels: how far a contour's label keeps from the border, and from another label. */
const LABEL_ROOM = { across: 48, up: 15 };

function pathOf(lines: readonly (readonly Pair[])[], { pixel }: Projection): Path2D {
  const path = new Path2D();
  for (const line of lines) line.forEach(([x, y], k) => path[k === 0 ? "moveTo" : "lineTo"](...pixel(x, y)));
  return path;
}

/** The rings less their parts along the border, where the picture ends but the region may not. */
function edgesOf({ feasible, horizontal, vertical }: Region): Pair[][] {
  const isAlongBorder = (from: Pair, to: Pair): boolean =>
    [horizontal, vertical].some(({ range: [low, high] }, k) =>
      [from, to].every((corner) => Math.min(corner[k] - low, high - corner[k]) < 1e-6 * (high - low)),
    );
  return feasible.flatMap((ring) =>
    ring.slice(1).flatMap((corner, k) => (isAlongBorder(ring[k], corner) ? [] : [[ring[k], corner]])),
  );
}

/** By the even-odd rule. */
function isWithin(rings: Region["feasible"], [x, y]: Pair): boolean {
  const crosses = ([x0, y0]: Pair, [x1, y1]: Pair): boolean =>
    y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  const crossings = rings.flatMap((ring) => ring.slice(1).filter((corner, k) => crosses(ring[k], corner)));
  return crossings.length % 2 === 1;
}

function labelContours(context: CanvasRenderingContext2D, region: Region, projection: Projection, theme: Theme): void {
  const { area } = projection;
  const taken: Pixel[] = [projection.pixel(...region.point)];
  const isFree = ([left, top]: Pixel): boolean =>
    Math.min(left - area.left, area.right - left) > LABEL_ROOM.across / 2 &&
    Math.min(top - area.top, area.bottom - top) > LABEL_ROOM.up &&
    taken.every((other) => Math.abs(other[0] - left) > LABEL_ROOM.across || Math.abs(other[1] - top) > LABEL_ROOM.up);
  Object.assign(context, {
    font: `11px ${theme.font}`,
    textAlign: "center",
    textBaseline: "middle",
    lineJoin: "round",
  });
  Object.assign(context, { fillStyle: theme.muted, strokeStyle: translucent(theme.surface, 0.85), lineWidth: 4 });
  for (const { level, lines } of region.contours) {
    const pixels = lines.flat().map(([x, y]) => projection.pixel(x, y));
    const place = pixels.find(isFree);
    if (!place) continue;
    taken.push(place);
    context.strokeText(formatNumber(level, 12), ...place);
    context.fillText(formatNumber(level, 12), ...place);
  }
}

function read(region: Region, pixel: Pixel, projection: Projection): Readout {
  const [x, y] = projection.values(pixel);
  const lines = [
    `${region.horizontal.name} = ${formatOnAxis({ label: "" }, x, projection.view.x)}`,
    `${region.vertical.name} = ${formatOnAxis({ label: "" }, y, projection.view.y)}`,
    `${isWithin(region.feasible, [x, y]) ? "inside" : "outside"} the shaded region`,
  ];
  return { pixel, lines: lines.map((text) => ({ text })) };
}

function keysOf({ feasible, equalities, contours, attained }: Region, theme: Theme): Key[] {
  const shaded = equalities.length > 0 ? "inequalities hold" : "feasible";
  const keys: (Key | false)[] = [
    feasible.length > 0 && { label: shaded, colour: translucent(theme.palette[0], 0.35), symbol: "area" },
    equalities.length > 0 && { label: "equality holds", colour: theme.palette[2], symbol: "line" },
    contours.length > 0 && { label: "contours of f", colour: translucent(theme.muted, 0.55), symbol: "line" },
    attained !== null && {
      label: `f = ${formatNumber(attained.level, 6)}`,
      colour: theme.ink,
      symbol: "line",
      dashes: ATTAINED_DASHES,
    },
  ];
  return keys.filter((key) => key !== false);
}

export function regionBackdrop(region: Region): Backdrop {
  return {
    paint(context, projection, theme) {
      function stroke(lines: Contour["lines"], strokeStyle: string, lineWidth: number, dashes: number[] = []): void {
        Object.assign(context, { strokeStyle, lineWidth });
        context.setLineDash(dashes);
        context.stroke(pathOf(lines, projection));
        context.setLineDash([]);
      }
      context.fillStyle = translucent(theme.palette[0], 0.18);
      context.fill(pathOf(region.feasible, projection), "evenodd");
      for (const { lines } of region.contours) stroke(lines, translucent(theme.muted, 0.55), 1);
      stroke(edgesOf(region), theme.palette[0], 1.5);
      stroke(region.equalities, theme.palette[2], 2.5);
      stroke(region.attained?.lines ?? [], theme.ink, 1.2, ATTAINED_DASHES);
      labelContours(context, region, projection, theme);
    },
    read: (pixel, projection) => read(region, pixel, projection),
    keys: (theme) => keysOf(region, theme),
  };
}
