/** Vector charts, two to a row. */
import { withPauses } from "../../source.ts";
import { shadedRings, type Spot } from "../../../../solver/views/charts/shading.ts";
import type { Chart } from "../blocks.ts";
import { BAR_ROOM, drawHeat, type Area } from "./heat.ts";
import { drawMarks, drawShade, hasLine, lookOf, type Look } from "./marks.ts";
import { scalesOf, type Scale } from "./scales.ts";
import type { Sheet } from "./sheet.ts";
import { COLOURS, lineHeight, STYLES } from "./style.ts";

const LABEL = STYLES.chartLabel;
const LINE = lineHeight(LABEL);
const GAP = 18;
const TITLE_HEIGHT = 17;
const PLOT_HEIGHT = 125;
/** A picture of the plane needs more, since its width cannot make up for it. */
const PLANE_HEIGHT = 185;
const AXIS_HEIGHT = 2 * LINE + 5;
const SAMPLE_WIDTH = 16;
const WIDEST_TICK = 60;
/** In widths of the plot. A line is clipped to the frame, but a reader of PDF has limits on how far away it may end. */
const FARTHEST = 50;
const UNDEFINED = "undefined";

/** The least that a row of charts takes. */
export const CHART_HEIGHT = TITLE_HEIGHT + PLOT_HEIGHT + AXIS_HEIGHT + 2 * LINE;

interface LegendEntry {
  readonly label: string;
  /** Null for the tint of undefined stretches. */
  readonly look: Look | null;
  readonly left: number;
  readonly row: number;
}

const upright = (left: number, right: number, top: number, bottom: number): Spot[] =>
  [left, right, right, left].map((x, k) => [x, k < 2 ? top : bottom]);

function planLegend(sheet: Sheet, { series, undefinedOn = [] }: Chart, width: number): LegendEntry[] {
  let [next, row] = [0, 0];
  const looks = new Map<string, Look | null>();
  series.forEach((one, position) => looks.has(one.label) || looks.set(one.label, lookOf(one, position)));
  if (undefinedOn.length > 0) looks.set(UNDEFINED, null);
  return [...looks].flatMap(([whole, look]) => {
    if (whole === "") return [];
    const label = sheet.shorten(whole, width - SAMPLE_WIDTH - 4, LABEL);
    const room = SAMPLE_WIDTH + 4 + sheet.measure(label, LABEL);
    if (next > 0 && next + room > width) [next, row] = [0, row + 1];
    const left = next;
    next += room + 10;
    return [{ label, look, left, row }];
  });
}

function drawLegend(sheet: Sheet, entries: readonly LegendEntry[], left: number, top: number): void {
  for (const entry of entries) {
    const [x, y] = [left + entry.left, top + (entry.row + 0.5) * LINE];
    const ends: Spot[] = [
      [x, y],
      [x + SAMPLE_WIDTH, y],
    ];
    const { look } = entry;
    if (look === null) drawShade(sheet.pdf, [upright(x, x + SAMPLE_WIDTH, y - 3, y + 3)], "danger");
    else if (hasLine(look)) drawMarks(sheet.pdf, ends, { ...look, style: "line" });
    if (look && (!hasLine(look) || look.style === "line-points"))
      drawMarks(sheet.pdf, [[x + SAMPLE_WIDTH / 2, y]], look);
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

/** As on the screen, limits lie under the other series, and marks over them. */
function drawSeries({ pdf }: Sheet, { series, undefinedOn = [] }: Chart, across: Scale, up: Scale, area: Area): void {
  const round = (length: number): number => Math.round(100 * length) / 100;
  const placed = series.map((one, position) => {
    const look = lookOf(one, position);
    const reach = hasLine(look) ? Infinity : 0.51;
    const spots = one.y.map((value, i): Spot | null => {
      const offsets = [across.share(one.x[i]) - 0.5, up.share(value ?? NaN) - 0.5];
      const distance = Math.max(...offsets.map(Math.abs));
      if (!(distance < reach)) return null;
      const [right, above] = offsets.map((offset) => offset * Math.min(1, FARTHEST / distance));
      return [round(area.left + (0.5 + right) * area.width), round(area.top + (0.5 - above) * area.height)];
    });
    return { spots, look, shade: one.shade };
  });
  const bands = undefinedOn.map((stretch) => {
    const [left, right] = stretch.map((end) => area.left + across.share(end) * area.width);
    return upright(left - 0.5, right + 0.5, area.top, area.top + area.height);
  });
  const isOnTop = ({ look }: (typeof placed)[number]): boolean => look.style === "marks";
  pdf
    .save()
    .rect(area.left - 0.5, area.top - 0.5, area.width + 1, area.height + 1)
    .clip();
  drawShade(pdf, bands, "danger");
  for (const { spots, shade, look } of placed) if (shade) drawShade(pdf, shadedRings(spots, shade, area), look.colour);
  const limitsFirst = placed.toSorted((a, b) => Number(!a.shade) - Number(!b.shade));
  for (const one of limitsFirst) if (!isOnTop(one)) drawMarks(pdf, one.spots, one.look);
  pdf.restore();
  for (const { spots, look } of placed.filter(isOnTop)) drawMarks(pdf, spots, look);
}

function drawChart(sheet: Sheet, chart: Chart, left: number, width: number, height: number): void {
  const { heat, zeroLine } = chart;
  const [, { ticks }] = scalesOf(chart, { width, height });
  const indent =
    LINE + 7 + Math.min(WIDEST_TICK, Math.max(18, ...ticks.map(({ label }) => sheet.measure(label, LABEL))));
  const area = {
    left: left + indent,
    top: sheet.y + TITLE_HEIGHT,
    width: width - indent - (heat ? BAR_ROOM : 6),
    height,
  };
  const [across, up] = scalesOf(chart, area);

  sheet.write(sheet.shorten(chart.title, width, STYLES.chartTitle), left, sheet.y, STYLES.chartTitle);
  drawVerticalAxis(sheet, chart.y.label, up, area, left);
  drawHorizontalAxis(sheet, chart.x.label, across, area);
  if (heat) drawHeat(sheet, heat, area);
  sheet.pdf.rect(area.left, area.top, area.width, area.height).lineWidth(0.5).stroke(COLOURS.rule);
  if (zeroLine) sheet.rule(area.left, area.left + area.width, area.top + (1 - up.share(0)) * area.height, COLOURS.ink);
  drawSeries(sheet, chart, across, up, area);
}

/** An odd chart at the end has its row to itself. */
export async function drawCharts(sheet: Sheet, charts: readonly Chart[]): Promise<void> {
  const rows = Array.from({ length: Math.ceil(charts.length / 2) }, (_, i) => charts.slice(2 * i, 2 * i + 2));
  for await (const row of withPauses(rows)) {
    const width = row.length === 1 && !row[0].heat ? sheet.width : (sheet.width - GAP) / 2;
    const legends = row.map((chart) => planLegend(sheet, chart, width));
    const plotHeight = row.some(({ equalUnits }) => equalUnits) ? PLANE_HEIGHT : PLOT_HEIGHT;
    const legendTop = TITLE_HEIGHT + plotHeight + AXIS_HEIGHT;
    const height = legendTop + LINE * Math.max(0, ...legends.flat().map((entry) => entry.row + 1));
    sheet.need(height);
    row.forEach((chart, i) => {
      const left = sheet.left + i * (width + GAP);
      drawChart(sheet, chart, left, width, plotHeight);
      drawLegend(sheet, legends[i], left, sheet.y + legendTop);
    });
    sheet.y += height + 6;
  }
}
