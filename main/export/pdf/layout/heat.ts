/** A heat map of vector cells, and its colour bar. */
import { extent } from "d3-array";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { formatNumber } from "../../../../solver/numeric/format.ts";
import { UNDEFINED_COLOUR } from "../../../../solver/views/charts/constraints.ts";
import type { Heat } from "../blocks.ts";
import type { Sheet } from "./sheet.ts";
import { lineHeight, STYLES } from "./style.ts";

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** What the bar and its labels take, right of the map. */
export const BAR_ROOM = 56;
const BAR = { gap: 6, width: 7 };
const SHADES = 48;
/** Values up to here count as 0 in a signed map: it is the default tolerance. */
const ZERO = 1e-8;

/** Cells overlap a little, or viewers would show the seams. Neighbours of one colour are one rectangle. */
function fillRow(sheet: Sheet, colours: readonly (string | null)[], { left, top, width, height }: Area): void {
  const cell = width / colours.length;
  let from = 0;
  colours.forEach((colour, i) => {
    if (colour === colours[i + 1]) return;
    if (colour !== null)
      sheet.pdf.rect(left + from * cell, top - 0.25, (i + 1 - from) * cell + 0.25, height + 0.25).fill(colour);
    from = i + 1;
  });
}

function fillGrid(sheet: Sheet, colours: readonly (string | null)[], columns: number, area: Area): void {
  const rows = colours.length / columns;
  const height = area.height / rows;
  for (let row = 0; row < rows; row++) {
    fillRow(sheet, colours.slice(row * columns, (row + 1) * columns), {
      ...area,
      top: area.top + area.height - (row + 1) * height,
      height,
    });
  }
}

/** The cells where the function has no value, with their key under the colour bar. */
function drawUndefined(sheet: Sheet, { columns, values, undefinedCells }: Heat, area: Area): void {
  const cells = new Set(undefinedCells);
  fillGrid(
    sheet,
    values.map((_, cell) => (cells.has(cell) ? UNDEFINED_COLOUR : null)),
    columns,
    area,
  );
  const [left, top] = [area.left + area.width + BAR.gap, area.top + area.height + lineHeight(STYLES.chartLabel) + 3];
  sheet.pdf.rect(left, top + 1, BAR.width, BAR.width).fill(UNDEFINED_COLOUR);
  sheet.write("undefined", left + BAR.width + 3, top, STYLES.chartLabel);
}

export function drawHeat(sheet: Sheet, heat: Heat, area: Area): void {
  const { columns, values, undefinedCells = [], signed } = heat;
  const [low, high] = extent(values.filter((value) => value !== null));
  if (undefinedCells.length > 0) drawUndefined(sheet, heat, area);
  if (low === undefined) return;
  const shade = (share: number): number => Math.round((share || 0) * SHADES) / SHADES;
  // A signed map jumps from blue to red at 0, so that even a slight violation shows.
  const css = (value: number): string => {
    if (!signed) return interpolateViridis(shade((value - low) / (high - low)));
    return interpolateRdBu(
      value > ZERO ? 0.3 - 0.25 * shade(value / high) : 0.56 + 0.42 * shade(Math.min(value, 0) / low),
    );
  };
  const colourOf = (value: number | null): string | null => (value === null ? null : toHex(css(value)));
  fillGrid(sheet, values.map(colourOf), columns, area);

  const bar = { ...area, left: area.left + area.width + BAR.gap, width: BAR.width };
  const valueAt = (share: number): number => (share === 1 ? high : low + share * (high - low));
  fillGrid(
    sheet,
    Array.from({ length: SHADES + 1 }, (_, i) => colourOf(valueAt(i / SHADES))),
    1,
    bar,
  );
  for (const share of low === high ? [0.5] : [0, 0.5, 1]) {
    const top = area.top + (1 - share) * area.height - lineHeight(STYLES.chartLabel) / 2;
    sheet.write(formatNumber(valueAt(share), 4), bar.left + BAR.width + 3, top, STYLES.chartLabel);
  }
}

/** PDFKit does not read `rgb(…)`. */
function toHex(colour: string): string {
  if (colour.startsWith("#")) return colour;
  return `#${(colour.match(/\d+/g) ?? []).map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}`;
}
