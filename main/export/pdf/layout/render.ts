/** Lays a report out, one block after another. */
import { buffer } from "node:stream/consumers";
import type { Fact } from "../../../../solver/views/report/diagnosis.ts";
import { withPauses } from "../../source.ts";
import type { Block, Report, Tone } from "../blocks.ts";
import { CHART_HEIGHT, drawCharts } from "./charts.ts";
import { drawListing } from "./listing.ts";
import { Sheet } from "./sheet.ts";
import { COLOURS, STYLES, TONES } from "./style.ts";
import { drawFacts, drawTable } from "./tables.ts";

const BLOCK_GAP = 7;

function drawBanner(sheet: Sheet, cells: readonly Fact[], tone: Tone): void {
  const [height, padding] = [46, 12];
  const style = { ...STYLES.heading, colour: TONES[tone].ink };
  const widths = cells.map(({ label, text }) =>
    Math.max(sheet.measure(text, style), sheet.measure(label, STYLES.note)),
  );
  const spare = (sheet.width - 2 * padding - widths.reduce((a, b) => a + b)) / cells.length;
  sheet.need(height);
  sheet.pdf.roundedRect(sheet.left, sheet.y, sheet.width, height, 4).fill(TONES[tone].paper);
  let left = sheet.left + padding;
  cells.forEach(({ label, text }, i) => {
    sheet.write(label, left, sheet.y + 8, STYLES.note);
    sheet.write(text, left, sheet.y + 20, style);
    left += widths[i] + spare;
  });
  sheet.y += height;
}

function leastHeight(block: Block | undefined): number {
  if (block?.kind === "charts") return CHART_HEIGHT;
  return block?.kind === "listing" && block.lines.length === 1 ? 22 : 55;
}

/** A heading stays on one page with the start of what it heads. */
function roomAfterHeading(following: readonly Block[]): number {
  const body = following.findIndex(({ kind }) => kind !== "subheading" && kind !== "note");
  return 22 * Math.max(body, 0) + leastHeight(following.at(body));
}

async function drawBlock(sheet: Sheet, block: Block, following: readonly Block[]): Promise<void> {
  switch (block.kind) {
    case "heading":
    case "subheading":
      sheet.y += block.kind === "heading" ? 9 : 2;
      sheet.need(22 + roomAfterHeading(following));
      if (block.kind === "heading") sheet.pdf.outline.addItem(block.text);
      sheet.flow(block.text, STYLES[block.kind]);
      sheet.y -= 4;
      return;
    case "note":
      return sheet.flow(block.text, STYLES.note);
    case "banner":
      return drawBanner(sheet, block.cells, block.tone);
    case "facts":
      return drawFacts(sheet, block.facts);
    case "table":
      return drawTable(sheet, block.table);
    case "listing":
      return drawListing(sheet, block.lines);
    case "charts":
      return drawCharts(sheet, block.charts);
  }
}

function drawFooters(sheet: Sheet, title: string): void {
  const { count } = sheet.pdf.bufferedPageRange();
  const top = sheet.bottom + 18;
  const text = sheet.shorten(`Forall · ${title}`, sheet.width - 90, STYLES.note);
  for (let page = 0; page < count; page++) {
    sheet.pdf.switchToPage(page);
    sheet.rule(sheet.left, sheet.right, top - 4, COLOURS.faint);
    sheet.write(text, sheet.left, top, STYLES.note);
    sheet.write(`Page ${page + 1} of ${count}`, sheet.right, top, STYLES.note, 1);
  }
}

export async function renderReport(
  { title, subtitle, blocks, attachments }: Report,
  paper: string,
): Promise<Uint8Array> {
  const sheet = new Sheet(title, paper);
  sheet.flow(title, STYLES.title);
  sheet.flow(subtitle, { ...STYLES.paragraph, colour: COLOURS.muted });
  sheet.y += 5;
  for await (const [i, block] of withPauses(blocks.entries())) {
    sheet.y += BLOCK_GAP;
    await drawBlock(sheet, block, blocks.slice(i + 1, i + 4));
  }
  drawFooters(sheet, title);
  for (const file of attachments)
    sheet.pdf.file("text" in file ? Buffer.from(file.text) : Buffer.from(file.bytes), {
      name: file.name,
      type: "text/plain",
    });
  sheet.pdf.end();
  return buffer(sheet.pdf);
}
