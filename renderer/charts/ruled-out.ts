/** The boxes that a global search ruled out, over the picture of a region. */
import type { SearchRecord } from "../../solver/result.ts";
import type { Backdrop } from "./frame/scene.ts";
import { translucent } from "./frame/theme.ts";

type Boxes = NonNullable<SearchRecord["ruledOut"]>["boxes"];

export function withRuledOut(region: Backdrop, boxes: Boxes): Backdrop {
  return {
    paint(context, projection, theme) {
      region.paint(context, projection, theme);
      const path = new Path2D();
      for (const [left, right, bottom, top] of boxes) {
        const [[x0, y0], [x1, y1]] = [projection.pixel(left, top), projection.pixel(right, bottom)];
        path.rect(x0, y0, x1 - x0, y1 - y0);
      }
      Object.assign(context, { fillStyle: translucent(theme.muted, 0.14), strokeStyle: theme.muted, lineWidth: 0.6 });
      context.fill(path);
      context.stroke(path);
    },
    read(pixel, projection) {
      const [x, y] = projection.values(pixel);
      const isOut = boxes.some(([left, right, bottom, top]) => left <= x && x <= right && bottom <= y && y <= top);
      const lines = region.read?.(pixel, projection)?.lines ?? [];
      return { pixel, lines: isOut ? [...lines, { text: "in a box that was ruled out" }] : lines };
    },
    keys: (theme) => [
      ...(region.keys?.(theme) ?? []),
      { label: "ruled out", colour: translucent(theme.muted, 0.35), symbol: "area" },
    ],
  };
}
