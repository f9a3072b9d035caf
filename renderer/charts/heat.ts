/** A grid of values as a backdrop, with its colour bar. */
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { Range } from "../../solver/numeric/intervals/boxes.ts";
import { formatNumber } from "../../solver/numeric/format.ts";
import { UNDEFINED_COLOUR } from "../../solver/views/charts/constraints.ts";
import { hull } from "../../solver/views/charts/extent.ts";
import { formatOnAxis, scaleOf, type Scale, type Tick } from "../../solver/views/charts/scales.ts";
import type { Backdrop, Painter, Pixel, Projection, Readout } from "./frame/scene.ts";
import type { ChartAxis, View } from "../../solver/views/charts/types.ts";

export interface Heat {
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly columns: number;
  readonly rows: number;
  /** A row after another, from the bottom. Null leaves a cell empty. */
  readonly values: readonly (number | null)[];
  /** Those of the empty cells that lie inside the set. Without it, an empty cell merely has no value. */
  readonly undefinedCells?: readonly number[];
  readonly valueLabel: string;
  readonly valueScale?: "linear" | "log";
  /** What the cells cover; by default the whole of both axes. */
  readonly cover?: View;
  /** Whether values above 0 are red and those below blue. */
  readonly diverging?: boolean;
  /** Whether a disc should look round. */
  readonly equalUnits?: boolean;
  readonly onpick?: (column: number, row: number) => void;
}

interface Colouring {
  readonly scale: Scale;
  readonly span: Range;
  readonly colour: (coordinate: number) => string;
}

const BAR = { gap: 12, width: 12, room: 108 };

/** Each sign gets half of the colour bar, and the colours jump at 0, so that even a slight violation shows. */
function signedColouring([least, most]: Range): Colouring {
  const value = (at: number): number => at * (at > 0 ? most : -least);
  const span: Range = [least < 0 ? -1 : 0, most > 0 ? 1 : 0];
  const ticks = (): Tick[] =>
    [-1, -0.5, 0, 0.5, 1]
      .filter((at) => span[0] <= at && at <= span[1])
      .map((at) => ({ value: at, label: formatNumber(value(at), 2) }));
  return {
    span,
    scale: { value, ticks, coordinate: (size) => (size === 0 ? 0 : size / (size > 0 ? most : -least)) },
    colour: (at) => interpolateRdBu(at > 0 ? 0.32 - 0.22 * at : 0.56 - 0.4 * at),
  };
}

function colouringOf({ values, valueLabel, valueScale, diverging }: Heat): Colouring {
  const scale = scaleOf({ label: valueLabel, scale: valueScale });
  const [least, most] = hull(values.map((value) => scale.coordinate(value ?? NaN)));
  if (diverging) return signedColouring([least, most]);
  const room = most - least > 1e-13 * Math.abs(most) ? 0 : Math.abs(most) / 10 || 1;
  const [low, high] = [least - room, most + room];
  return { scale, span: [low, high], colour: (at) => interpolateViridis((at - low) / (high - low)) };
}

function channels(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
  return (colour.match(/\d+/g) ?? []).map(Number);
}

function imageOf({ columns, rows, values, undefinedCells }: Heat, { scale, colour }: Colouring): OffscreenCanvas {
  const image = new ImageData(columns, rows);
  const known = new Map<string, number[]>();
  const isUndefined = new Set(undefinedCells);
  values.forEach((value, cell) => {
    const coordinate = scale.coordinate(value ?? NaN);
    if (!Number.isFinite(coordinate) && !isUndefined.has(cell)) return;
    const name = isUndefined.has(cell) ? UNDEFINED_COLOUR : colour(coordinate);
    const pixel = known.get(name) ?? [...channels(name), 255];
    known.set(name, pixel);
    image.data.set(pixel, 4 * ((rows - 1 - Math.floor(cell / columns)) * columns + (cell % columns)));
  });
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function colourBar(label: string, { scale, span, colour }: Colouring): Painter {
  return (context, { area }, theme) => {
    const [low, high] = span;
    if (!(low < high)) return;
    const left = area.right + BAR.gap;
    for (let row = 0; row < area.height; row++) {
      context.fillStyle = colour(high - ((high - low) * (row + 0.5)) / area.height);
      context.fillRect(left, Math.round(area.top) + row, BAR.width, 1);
    }
    context.save();
    Object.assign(context, { fillStyle: theme.muted, font: `12px ${theme.font}`, textBaseline: "middle" });
    context.textAlign = "left";
    for (const tick of scale.ticks(span, Math.max(3, area.height / 32))) {
      const top = area.bottom - (area.height * (tick.value - low)) / (high - low);
      context.fillRect(left + BAR.width, Math.round(top), 3, 1);
      context.fillText(tick.label, left + BAR.width + 6, top, BAR.room - 52);
    }
    context.translate(area.right + BAR.room - 10, area.top + area.height / 2);
    context.rotate(-Math.PI / 2);
    context.textAlign = "center";
    context.fillText(label, 0, 0, area.height);
    context.restore();
  };
}

/** The pixels of the cells' lower left and upper right corners. */
function cornersOf({ x, y, columns, rows, cover }: Heat, projection: Projection): [Pixel, Pixel] {
  const across = cover?.x ?? x.range ?? [-0.5, columns - 0.5];
  const up = cover?.y ?? y.range ?? [-0.5, rows - 0.5];
  return [projection.pixel(across[0], up[0]), projection.pixel(across[1], up[1])];
}

function describeCell({ values, undefinedCells }: Heat, cell: number): string {
  if (values[cell] !== null) return formatNumber(values[cell], 6);
  if (undefinedCells === undefined) return "no value here";
  return undefinedCells.includes(cell) ? "undefined" : "outside the set";
}

function readCell(heat: Heat, pointer: Pixel, projection: Projection): Readout | null {
  const { x, y, columns, rows, onpick } = heat;
  const [[left, bottom], [right, top]] = cornersOf(heat, projection);
  const [width, height] = [(right - left) / columns, (bottom - top) / rows];
  const [column, row] = [Math.floor((pointer[0] - left) / width), Math.floor((bottom - pointer[1]) / height)];
  if (!(column >= 0 && column < columns && row >= 0 && row < rows)) return null;
  const pixel: Pixel = [left + (column + 0.5) * width, bottom - (row + 0.5) * height];
  const [across, up] = projection.values(pixel);
  const lines = [
    `${x.label} = ${formatOnAxis(x, across, projection.view.x)}`,
    `${y.label} = ${formatOnAxis(y, up, projection.view.y)}`,
    `${heat.valueLabel}: ${describeCell(heat, row * columns + column)}`,
  ];
  return { pixel, lines: lines.map((text) => ({ text })), pick: onpick && (() => onpick(column, row)) };
}

export function heatBackdrop(heat: Heat): Backdrop {
  const colouring = colouringOf(heat);
  let image: OffscreenCanvas | undefined;
  return {
    paint(context, projection) {
      const [[left, bottom], [right, top]] = cornersOf(heat, projection);
      image ??= imageOf(heat, colouring);
      context.imageSmoothingEnabled = !heat.x.categories && !heat.y.categories;
      context.drawImage(image, left, top, right - left, bottom - top);
    },
    aside: { width: BAR.room, paint: colourBar(heat.valueLabel, colouring) },
    keys: () => (heat.undefinedCells?.length ? [{ label: "undefined", colour: UNDEFINED_COLOUR, symbol: "area" }] : []),
    read: (pointer, projection) => readCell(heat, pointer, projection),
  };
}
