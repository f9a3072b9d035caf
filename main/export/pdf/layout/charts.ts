/** Vector charts, two to a row. */
import { withPauses } from "../../source.ts";
import type { Chart, Series } from "../blocks.ts";
import { BAR_ROOM, drawHeat, type Area } from "./heat.ts";
import { drawMarks, type Spot } from "./marks.ts";
import { scalesOf, type Scale } from "./scales.ts";
import type { Sheet } from "./sheet.ts";
import { COLOURS, lineHeight, STYLES } from "./style.ts";

const LABEL = STYLES.chartLabel;
const LINE = lineHeight(LABEL);
const GAP = 18;
const TITLE_HEIGHT = 17;
const PLOT_HEIGHT = 125;
const AXIS_HEIGHT = 2 * LINE + 5;
const SAMPLE_WIDTH = 16;
const WIDEST_TICK = 60;

/** The least that a row of charts takes. */
export const CHART_HEIGHT = TITLE_HEIGHT + PLOT_HEIGHT + AXIS_HEIGHT + 2 * LINE;

interface LegendEntry {
  readonly label: string;
  readonly style: Series["style"];
  readonly colour: number;
  readonly left: number;
  readonly row: number;
}

function planLegend(sheet: Sheet, { series }: Chart, width: number): LegendEntry[] {
  let [next, row] = [0, 0];
  return series.flatMap(({ label: whole, style, colour }, position) => {
    if (whole === "") return [];
    const label = sheet.shorten(whole, width - SAMPLE_WIDTH - 4, LABEL);
    const room = SAMPLE_WIDTH + 4 + sheet.measure(label, LABEL);
    if (next > 0 && next + room > width) [next, row] = [0, row + 1];
    const left = next;
    next += room + 10;
    return [{ label, style, colour: colour ?? position, left, row }];
  });
}

function drawLegend(sheet: Sheet, entries: readonly LegendEntry[], left: number, top: number): void {
  for (const entry of entries) {
    const [x, y] = [left + entry.left, top + (entry.row + 0.5) * LINE];
    const ends: Spot[] = [
      [x, y],
      [x + SAMPLE_WIDTH, y],
    ];
    if (entry.style !== "points") drawMarks(sheet.pdf, ends, "line", entry.colour);
    if (entry.style.endsWith("points")) drawMarks(sheet.pdf, [[x + SAMPLE_WIDTH / 2, y]], entry.style, entry.colour);
    sheet.write(entry.label, x + SAMPLE_WIDTH + 4, y - LINE / 2, LABEL);
  }
}

function drawVerticalAxis(sheet: Sheet, label: string, { ticks }: Scale, area: Area, labelLeft: number): void {
  for (const tick of ticks) {
    const y = area.top + (1 - tick.share) * area.height;
    sheet.rule(area.left - 2, area.left + area.width, y, COLOURS.faint, 0.4);
    sheet.write(sheet.shorten(tick.label, WIDEST_TICK, LABEL), area.left - 4, y - LINE / 2, LABEL, 1);
  }
  const middle = area.top + area.height / 2;
  sheet.pdf.save().rotate(-90, { origin: [labelLeft, middle] });
  sheet.write(sheet.shorten(label, area.height, LABEL), labelLeft, middle, LABEL, 0.5);
  sheet.pdf.restore();
}

function drawHorizontalAxis(sheet: Sheet, label: string, { ticks }: Scale, area: Area): void {
  const bottom = area.top + area.height;
  let taken = -Infinity;
  for (const tick of ticks) {
    const x = area.left + tick.share * area.width;
    sheet.pdf
      .moveTo(x, area.top)
      .lineTo(x, bottom + 2)
      .lineWidth(0.4)
      .stroke(COLOURS.faint);
    const text = sheet.shorten(tick.label, WIDEST_TICK, LABEL);
    const half = sheet.measure(text, LABEL) / 2;
    if (x - half < taken + 3) continue;
    sheet.write(text, x, bottom + 3, LABEL, 0.5);
    taken = x + half;
  }
  sheet.write(sheet.shorten(label, area.width, LABEL), area.left + area.width / 2, bottom + 3 + LINE, LABEL, 0.5);
}

function drawSeries(sheet: Sheet, series: readonly Series[], across: Scale, up: Scale, area: Area): void {
  const round = (length: number): number => Math.round(100 * length) / 100;
  const isShown = (share: number): boolean => share > -0.01 && share < 1.01;
  series.forEach(({ x, y, style, colour }, position) => {
    const spots = y.map((value, i): Spot | null => {
      const shares = [across.share(x[i]), up.share(value ?? NaN)];
      return shares.every(isShown)
        ? [round(area.left + shares[0] * area.width), round(area.top + (1 - shares[1]) * area.height)]
        : null;
    });
    drawMarks(sheet.pdf, spots, style, colour ?? position);
  });
}

function drawChart(sheet: Sheet, chart: Chart, left: number, width: number): void {
  const { series, heat, zeroLine } = chart;
  const [across, up] = scalesOf(chart);
  const indent =
    LINE + 7 + Math.min(WIDEST_TICK, Math.max(18, ...up.ticks.map(({ label }) => sheet.measure(label, LABEL))));
  const area = {
    left: left + indent,
    top: sheet.y + TITLE_HEIGHT,
    width: width - indent - (heat ? BAR_ROOM : 6),
    height: PLOT_HEIGHT,
  };

  sheet.write(sheet.shorten(chart.title, width, STYLES.chartTitle), left, sheet.y, STYLES.chartTitle);
  drawVerticalAxis(sheet, chart.y.label, up, area, left);
  drawHorizontalAxis(sheet, chart.x.label, across, area);
  if (heat) drawHeat(sheet, heat, area);
  sheet.pdf.rect(area.left, area.top, area.width, area.height).lineWidth(0.5).stroke(COLOURS.rule);
  if (zeroLine) sheet.rule(area.left, area.left + area.width, area.top + (1 - up.share(0)) * area.height, COLOURS.ink);
  drawSeries(sheet, series, across, up, area);
}

/** An odd chart at the end has its row to itself. */
export async function drawCharts(sheet: Sheet, charts: readonly Chart[]): Promise<void> {
  const rows = Array.from({ length: Math.ceil(charts.length / 2) }, (_, i) => charts.slice(2 * i, 2 * i + 2));
  for await (const row of withPauses(rows)) {
    const width = row.length === 1 && !row[0].heat ? sheet.width : (sheet.width - GAP) / 2;
    const legends = row.map((chart) => planLegend(sheet, chart, width));
    const legendTop = TITLE_HEIGHT + PLOT_HEIGHT + AXIS_HEIGHT;
    const height = legendTop + LINE * Math.max(0, ...legends.flat().map((entry) => entry.row + 1));
    sheet.need(height);
    row.forEach((chart, i) => {
      const left = sheet.left + i * (width + GAP);
      drawChart(sheet, chart, left, width);
      drawLegend(sheet, legends[i], left, sheet.y + legendTop);
    });
    sheet.y += height + 6;
  }
}
