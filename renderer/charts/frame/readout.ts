/** What the pointer, or the keyboard's cursor, is on. */
import { lookOf } from "./looks.ts";
import { formatOnAxis } from "../../../solver/views/charts/scales.ts";
import { isMap, type Pixel, type Projection, type Readout, type Scene } from "./scene.ts";
import type { Theme } from "./theme.ts";

/** In pixels. A mark this near wins over the line that it lies on, and a line this near over the backdrop. */
const GRASP = 10;
const MOST_LINES = 8;

interface Hit {
  readonly series: number;
  readonly point: number;
  readonly pixel: Pixel;
  readonly distance: number;
}

export function isInside([left, top]: Pixel, { area }: Projection): boolean {
  return area.left - 1 <= left && left <= area.right + 1 && area.top - 1 <= top && top <= area.bottom + 1;
}

function nearestPoint(scene: Scene, series: number, [left, top]: Pixel, projection: Projection): Hit | null {
  const { x, y } = scene.series[series];
  // On the graph of a function the pointer mostly chooses x, and the reader need not follow the curve.
  const weight = isMap(scene) ? 1 : 0.05;
  let best: Hit | null = null;
  for (let point = 0; point < x.length; point++) {
    const pixel = projection.pixel(x[point], y[point] ?? NaN);
    if (!isInside(pixel, projection)) continue;
    const distance = Math.hypot(pixel[0] - left, weight * (pixel[1] - top));
    if (!best || distance < best.distance) best = { series, point, pixel, distance };
  }
  return best;
}

export function readOut(
  scene: Scene,
  hidden: ReadonlySet<string>,
  pointer: Pixel,
  projection: Projection,
  theme: Theme,
): Readout | null {
  if (!isInside(pointer, projection)) return null;
  const gap = ({ pixel }: Hit): number => Math.hypot(pixel[0] - pointer[0], pixel[1] - pointer[1]);
  const hits = scene.series
    .flatMap(({ label }, series) => (hidden.has(label) ? [] : (nearestPoint(scene, series, pointer, projection) ?? [])))
    .sort((a, b) => a.distance - b.distance);
  const isMark = (hit: Hit): boolean => scene.series[hit.series].style === "marks";
  const mark = hits.find((hit) => isMark(hit) && gap(hit) <= GRASP);
  const chosen = mark ?? hits.find((hit) => !isMark(hit));
  if (scene.backdrop?.read && !(chosen && gap(chosen) <= GRASP)) return scene.backdrop.read(pointer, projection);
  if (!chosen) return null;

  const isAbreast = (hit: Hit): boolean => !isMark(hit) && Math.abs(hit.pixel[0] - chosen.pixel[0]) < 1.5;
  const shown = mark || isMap(scene) ? [chosen] : hits.filter(isAbreast);
  const lines = shown
    .slice(0, MOST_LINES)
    .sort((a, b) => a.series - b.series)
    .map(({ series, point }) => {
      const one = scene.series[series];
      const value = formatOnAxis(scene.y, one.y[point] ?? NaN, projection.view.y);
      const name = scene.backdrop?.read ? `${one.label}, ${scene.y.label} =` : `${one.label}:`;
      return { text: `${name} ${value}`, colour: lookOf(one, series, theme).colour };
    });
  const { x, notes } = scene.series[chosen.series];
  const position = `${scene.x.label} = ${formatOnAxis(scene.x, x[chosen.point], projection.view.x)}`;
  const note = notes?.[chosen.point];
  const { onpick } = scene;
  return {
    pixel: chosen.pixel,
    lines: [{ text: position }, ...lines, ...(note ? [{ text: note }] : [])],
    pick: onpick && (() => onpick(chosen.series, chosen.point)),
  };
}
