/** The lines and markers of a series. Dashes and shapes tell series apart on paper that has no colour. */
import type { Series } from "../blocks.ts";
import { PALETTE } from "./style.ts";

export type Spot = readonly [x: number, y: number];

const DASHES = [[], [4, 1.5], [1.2, 1.2], [5, 1.5, 1.2, 1.5]];
/** Closer together, markers would hide their line. */
const MOST_MARKERS = 60;

function addMarker(pdf: PDFKit.PDFDocument, [x, y]: Spot, shape: number, size: number): void {
  const far = 1.3 * size;
  if (shape === 0) pdf.circle(x, y, size);
  else if (shape === 1) pdf.rect(x - 0.9 * size, y - 0.9 * size, 1.8 * size, 1.8 * size);
  else if (shape === 2) pdf.polygon([x, y - far], [x + far, y + size], [x - far, y + size]);
  else pdf.polygon([x, y - far], [x + far, y], [x, y + far], [x - far, y]);
}

function addLine(pdf: PDFKit.PDFDocument, spots: readonly (Spot | null)[], stepped: boolean): void {
  let last: Spot | null = null;
  for (const spot of spots) {
    if (spot !== null && last === null) pdf.moveTo(...spot);
    else if (spot !== null && last !== null) (stepped ? pdf.lineTo(spot[0], last[1]) : pdf).lineTo(...spot);
    last = spot;
  }
}

/** Null spots are gaps. A spot between two gaps always gets a marker, since no line reaches it. */
export function drawMarks(
  pdf: PDFKit.PDFDocument,
  spots: readonly (Spot | null)[],
  style: Series["style"],
  colour: number,
): void {
  const ink = PALETTE[colour % PALETTE.length];
  const variant = (colour + Math.floor(colour / PALETTE.length)) % DASHES.length;
  pdf.save().lineJoin("round");
  if (style !== "points" && spots.some((spot) => spot !== null)) {
    if (variant > 0) pdf.dash(DASHES[variant]);
    addLine(pdf, spots, style === "steps");
    pdf
      .lineWidth(spots.length > 1000 ? 0.5 : 1)
      .stroke(ink)
      .undash();
  }
  const all = style === "points" || (style === "line-points" && spots.length <= MOST_MARKERS);
  spots.forEach((spot, i) => {
    if (spot === null || !(all || (!spots[i - 1] && !spots[i + 1]))) return;
    addMarker(pdf, spot, style === "points" ? 0 : variant, spots.length > MOST_MARKERS ? 1.1 : 2);
    pdf.lineWidth(0.3).fillAndStroke(ink, "white");
  });
  pdf.restore();
}
