/** The lines and markers of a series. Dashes and shapes tell series apart on paper that has no colour. */
import { SHADE_OPACITY, type Spot } from "../../../../solver/views/charts/shading.ts";
import type { Series } from "../blocks.ts";
import { COLOURS, PALETTE, TONES } from "./style.ts";

/** A series' style and colour, with their defaults filled in. */
export type Look = Required<Pick<Series, "style" | "colour">>;

const NAMED_COLOURS = { ink: COLOURS.ink, muted: PALETTE[7], danger: TONES.bad.ink, path: PALETTE[1] };

export const lookOf = ({ style = "line", colour }: Series, position: number): Look => ({
  style,
  colour: colour ?? position,
});

export const hasLine = ({ style }: Look): boolean => style !== "points" && style !== "marks";

const inkOf = (colour: Look["colour"]): string =>
  typeof colour === "string" ? NAMED_COLOURS[colour] : PALETTE[colour % PALETTE.length];

export function drawShade(pdf: PDFKit.PDFDocument, rings: readonly (readonly Spot[])[], colour: Look["colour"]): void {
  if (rings.length === 0) return;
  pdf.save().fillColor(inkOf(colour), SHADE_OPACITY);
  for (const ring of rings) pdf.polygon(...ring.map((spot) => [...spot]));
  pdf.fill("even-odd").restore();
}

const DASHES = [[], [4, 1.5], [1.2, 1.2], [5, 1.5, 1.2, 1.5]];
/** Closer together, markers would hide their line. */
const MOST_MARKERS = 60;
/** More points than this are a cloud of plain dots, each this wide. */
const MOST_OUTLINED = 500;
const DOT = 1.3;
/** Radii. A mark must stand out from the axis or the limit that it often lies on. */
const SIZES = { crowded: 1.1, point: 2, mark: 2.8 };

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
export function drawMarks(pdf: PDFKit.PDFDocument, spots: readonly (Spot | null)[], look: Look): void {
  const { style, colour } = look;
  const ink = inkOf(colour);
  const variant = typeof colour === "string" ? 0 : (colour + Math.floor(colour / PALETTE.length)) % DASHES.length;
  pdf.save().lineJoin("round");
  if (hasLine(look) && spots.some((spot) => spot !== null)) {
    if (variant > 0) pdf.dash(DASHES[variant]);
    addLine(pdf, spots, style === "steps");
    pdf
      .lineWidth(spots.length > 1000 || colour === "muted" ? 0.5 : 1)
      .stroke(ink)
      .undash();
  }
  if (style === "points" && spots.length > MOST_OUTLINED) {
    // A stroke of no length with round caps is a dot, in a tenth of the bytes of a circle.
    for (const spot of spots) if (spot !== null) pdf.moveTo(...spot).lineTo(...spot);
    pdf.lineCap("round").lineWidth(DOT).stroke(ink).restore();
    return;
  }
  const all = !hasLine(look) || (style === "line-points" && spots.length <= MOST_MARKERS);
  spots.forEach((spot, i) => {
    if (spot === null || !(all || (!spots[i - 1] && !spots[i + 1]))) return;
    addMarker(
      pdf,
      spot,
      hasLine(look) ? variant : 0,
      spots.length > MOST_MARKERS ? SIZES.crowded : style === "marks" ? SIZES.mark : SIZES.point,
    );
    pdf.lineWidth(0.3).fillAndStroke(ink, "white");
  });
  pdf.restore();
}
