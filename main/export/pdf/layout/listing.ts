/** Problem texts, differences and commands, in a fixed-width font. */
import { withPauses } from "../../source.ts";
import type { ListingLine } from "../blocks.ts";
import type { Sheet } from "./sheet.ts";
import { COLOURS, lineHeight, STYLES, TONES } from "./style.ts";

const PADDING = 5;
const LINE = lineHeight(STYLES.code);

function drawPiece(sheet: Sheet, lines: readonly ListingLine[], indent: number): void {
  const height = lines.length * LINE + 2 * PADDING;
  const topOf = (i: number): number => sheet.y + PADDING + i * LINE;
  sheet.pdf.roundedRect(sheet.left, sheet.y, sheet.width, height, 3).fill(COLOURS.band);
  lines.forEach(({ text, tone }, i) => {
    if (tone !== undefined) sheet.pdf.rect(sheet.left, topOf(i), sheet.width, LINE).fill(TONES[tone].paper);
    sheet.write(text, sheet.left + indent, topOf(i), STYLES.code);
  });
  // The marks come after the text, so that selecting the text leaves them out.
  const markStyle = { ...STYLES.code, colour: COLOURS.muted };
  lines.forEach(({ mark = "" }, i) => sheet.write(mark, sheet.left + indent - 2 * PADDING, topOf(i), markStyle, 1));
  sheet.y += height;
}

export async function drawListing(sheet: Sheet, lines: readonly ListingLine[]): Promise<void> {
  const longestMark = lines.reduce((most, { mark = "" }) => Math.max(most, mark.length), 0);
  const indent = PADDING + (longestMark === 0 ? 0 : sheet.measure("0".repeat(longestMark), STYLES.code) + 2 * PADDING);
  let piece: ListingLine[] = [];
  sheet.need(Math.min(lines.length, 4) * LINE + 2 * PADDING);
  for await (const { text, mark, tone } of withPauses(lines)) {
    for (const [i, part] of sheet.wrap(text, sheet.width - indent - PADDING, STYLES.code).entries()) {
      if (!sheet.fits((piece.length + 1) * LINE + 2 * PADDING)) {
        drawPiece(sheet, piece, indent);
        sheet.newPage();
        piece = [];
      }
      piece.push({ text: part, mark: i === 0 ? mark : "", tone });
    }
  }
  drawPiece(sheet, piece, indent);
}
