/** What the keyboard does in a chart. */
import { isInside } from "./readout.ts";
import type { Pixel } from "./scene.ts";
import type { Stage } from "./stage.ts";

export const KEY_HELP =
  "Arrow keys move the read-out, and N and P take it to the next and previous point. Plus and minus zoom, Shift with an arrow pans, and 0 shows everything.";

const ARROWS: Partial<Record<string, Pixel>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Partial<Record<string, number>> = { "+": 2, "=": 2, "-": 0.5, _: 0.5 };
const STEPS_ACROSS = 50;
const PAN_SHARE = 0.2;

export function middleOf({ projection: { area } }: Stage): Pixel {
  return [area.left + area.width / 2, area.top + area.height / 2];
}

/** The marked point after the cursor from left to right, or before it; round again after the last. */
function nextPoint({ showing: { scene, hidden }, projection }: Stage, cursor: Pixel, direction: number): Pixel {
  const order = (a: Pixel, b: Pixel): number => direction * (a[0] - b[0] || a[1] - b[1]);
  const points = scene.series
    .filter(({ label, style = "line" }) => style !== "line" && !hidden.has(label))
    .flatMap(({ x, y }) => x.map((across, k) => projection.pixel(across, y[k] ?? NaN)))
    .filter((pixel) => isInside(pixel, projection))
    .sort(order);
  return points.find((pixel) => order(pixel, cursor) > 0) ?? points.at(0) ?? cursor;
}

/** Acts on a key, and returns where the cursor is then; null for a key that means nothing here. */
export function pressKey(stage: Stage, { key, shiftKey }: KeyboardEvent, cursor: Pixel, focus: Pixel): Pixel | null {
  const { area } = stage.projection;
  const [arrow, factor] = [ARROWS[key], ZOOMS[key]];
  if (factor) {
    stage.zoom(factor, focus);
    return focus;
  }
  if (/^[np]$/i.test(key)) return nextPoint(stage, cursor, key.toLowerCase() === "n" ? 1 : -1);
  if (key === "0") stage.reset();
  else if (!arrow) return null;
  else if (shiftKey) stage.pan(-arrow[0] * PAN_SHARE * area.width, -arrow[1] * PAN_SHARE * area.height);
  else {
    const step = area.width / STEPS_ACROSS;
    return [
      Math.min(area.right, Math.max(area.left, cursor[0] + arrow[0] * step)),
      Math.min(area.bottom, Math.max(area.top, cursor[1] + arrow[1] * step)),
    ];
  }
  return cursor;
}
