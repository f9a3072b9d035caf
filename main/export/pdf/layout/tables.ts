/** Text in columns. Rows go on from page to page, under a repeated header. */
import type { Fact, TextTable } from "../../../../solver/views/report/diagnosis.ts";
import { withPauses } from "../../source.ts";
import type { Sheet } from "./sheet.ts";
import { COLOURS, lineHeight, STYLES, type TextStyle } from "./style.ts";

interface Track {
  readonly left: number;
  readonly width: number;
  readonly numeric?: boolean;
  readonly style: TextStyle;
}

const PADDING = 1.5;
/** A taller row may be split between pages. */
const MOST_LINES_KEPT = 6;
const SIZES = { usual: 8, least: 6.5 };
/** Between columns, in units of the font's size. */
const GAP = 1.3;
/** In the same units. A wider cell is prose, which should wrap rather than shrink the font. */
const PROSE_WIDTH = 20;
const LABEL_WIDTH = 125;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function drawRow(sheet: Sheet, tracks: readonly Track[], cells: readonly string[], turnPage: () => void): void {
  const wrapped = tracks.map(({ width, style }, i) => sheet.wrap(cells[i], width, style));
  const count = Math.max(...wrapped.map((lines) => lines.length));
  const height = lineHeight(tracks[0].style);
  if (!sheet.fits(Math.min(count, MOST_LINES_KEPT) * height + 2 * PADDING)) turnPage();
  sheet.y += PADDING;
  for (let line = 0; line < count; line++) {
    if (!sheet.fits(height)) turnPage();
    tracks.forEach(({ left, width, numeric, style }, i) => {
      sheet.write(wrapped[i].at(line) ?? "", numeric ? left + width : left, sheet.y, style, numeric ? 1 : 0);
    });
    sheet.y += height;
  }
  sheet.y += PADDING;
}

export function drawFacts(sheet: Sheet, facts: readonly Fact[]): void {
  const tracks = [
    { left: sheet.left, width: LABEL_WIDTH - 8, style: { ...STYLES.paragraph, colour: COLOURS.muted } },
    { left: sheet.left + LABEL_WIDTH, width: sheet.width - LABEL_WIDTH, style: STYLES.paragraph },
  ];
  for (const { label, text } of facts) drawRow(sheet, tracks, [label, text], () => sheet.newPage());
}

/** Narrows the widest columns, all to one width, until the total fits. */
function narrow(widths: readonly number[], room: number): number[] {
  const ascending = widths.toSorted((a, b) => a - b);
  const share = (i: number): number => (room - sum(ascending.slice(0, i))) / (ascending.length - i);
  const first = ascending.findIndex((width, i) => width > share(i));
  return widths.map((width) => (first < 0 ? width : Math.min(width, share(first))));
}

/** A table that is too wide first gets a smaller font, and then wraps its longest cells. */
async function planTracks(sheet: Sheet, { columns, rows }: Omit<TextTable, "title">): Promise<Track[]> {
  const unit = { ...STYLES.paragraph, size: 1 };
  const ems = columns.map(({ heading }) => sheet.measure(heading, { ...unit, font: "bold" }));
  for await (const row of withPauses(rows))
    row.forEach((cell, i) => (ems[i] = Math.max(ems[i], sheet.measure(cell, unit))));

  const gaps = columns.length - 1;
  const unwrapped = sum(ems.map((em) => Math.min(em, PROSE_WIDTH)));
  const size = Math.max(SIZES.least, Math.min(SIZES.usual, sheet.width / (unwrapped + gaps * GAP + 1)));
  const widths = narrow(
    ems.map((em) => em * size + 0.01),
    sheet.width - gaps * GAP * size,
  );
  const gap = Math.min(5 * size, (sheet.width - sum(widths)) / Math.max(gaps, 1));
  return columns.map(({ numeric }, i) => ({
    left: sheet.left + sum(widths.slice(0, i)) + i * gap,
    width: widths[i],
    numeric,
    style: { ...unit, size },
  }));
}

export async function drawTable(sheet: Sheet, table: Omit<TextTable, "title">): Promise<void> {
  const tracks = await planTracks(sheet, table);
  const right = Math.max(...tracks.map(({ left, width }) => left + width));
  const rule = (colour: string): void => sheet.rule(sheet.left, right, sheet.y, colour);
  const drawHeader = (): void => {
    const bold = tracks.map((track): Track => ({ ...track, style: { ...track.style, font: "bold" } }));
    drawRow(
      sheet,
      bold,
      table.columns.map(({ heading }) => heading),
      () => sheet.newPage(),
    );
    rule(COLOURS.ink);
  };
  sheet.need(3 * lineHeight(STYLES.paragraph));
  drawHeader();
  for await (const row of withPauses(table.rows)) {
    drawRow(sheet, tracks, row, () => {
      sheet.newPage();
      drawHeader();
    });
    rule(COLOURS.faint);
  }
}
