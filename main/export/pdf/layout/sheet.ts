/** Pages with a cursor, and lines of text on them. */
import { createRequire } from "node:module";
import PDFDocument from "pdfkit";
import { lookalike } from "../../lookalikes.ts";
import { FONT_FILES, lineHeight, type TextStyle } from "./style.ts";

const MARGIN = { side: 52, top: 52, bottom: 60 };
const require = createRequire(import.meta.filename);
const fontPath = (file: string): string => require.resolve(`dejavu-fonts-ttf/ttf/${file}`);

/** No line holds more characters, so a longer text need not be measured whole. */
const LONGEST_LINE = 400;

/** PDFKit does not say which characters its current font has, but the font that it wraps does. */
interface WithFont {
  readonly _font: { readonly font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

function printable(text: string, pdf: PDFKit.PDFDocument): string {
  const { font } = (pdf as unknown as WithFont)._font;
  return text
    .normalize("NFC")
    .replaceAll("\t", "    ")
    .replace(/\p{Cc}/gu, " ")
    .replace(/\p{Cf}/gu, "")
    .replace(/[^ -~]/gu, (sign) => (font.hasGlyphForCodePoint(sign.codePointAt(0) ?? 0) ? sign : lookalike(sign)));
}

export class Sheet {
  readonly pdf: PDFKit.PDFDocument;
  readonly left = MARGIN.side;
  readonly width: number;
  readonly bottom: number;
  /** The top of what comes next. */
  y = MARGIN.top;

  constructor(title: string, paper: string) {
    this.pdf = new PDFDocument({
      size: paper.toUpperCase(),
      margin: 0,
      pdfVersion: "1.7",
      lang: "en",
      bufferPages: true,
      displayTitle: true,
      // No default font. One that is also registered by name would be read from disk again at every use.
      font: "",
      info: { Title: title, Creator: "Forall" },
    });
    for (const [name, file] of Object.entries(FONT_FILES)) this.pdf.registerFont(name, fontPath(file));
    this.width = this.pdf.page.width - 2 * MARGIN.side;
    this.bottom = this.pdf.page.height - MARGIN.bottom;
  }

  get right(): number {
    return this.left + this.width;
  }

  fits(height: number): boolean {
    return this.y + height <= this.bottom;
  }

  newPage(): void {
    this.pdf.addPage();
    this.y = MARGIN.top;
  }

  /** Turns the page unless so much fits on this one. */
  need(height: number): void {
    if (!this.fits(height) && this.y > MARGIN.top) this.newPage();
  }

  measure(text: string, { font, size }: TextStyle): number {
    return this.pdf.font(font, size).widthOfString(printable(text.slice(0, LONGEST_LINE), this.pdf));
  }

  /** One line, whose box of `lineHeight` starts at `top`. `align` is the share of the text that lies left of `x`. */
  write(text: string, x: number, top: number, style: TextStyle, align: 0 | 0.5 | 1 = 0): void {
    if (text === "") return;
    const left = align === 0 ? x : x - align * this.measure(text, style);
    this.pdf.font(style.font, style.size).fillColor(style.colour);
    this.pdf.text(printable(text, this.pdf), left, top + 0.12 * style.size, { lineBreak: false });
  }

  rule(from: number, to: number, y: number, colour: string, thickness = 0.5): void {
    this.pdf.moveTo(from, y).lineTo(to, y).lineWidth(thickness).stroke(colour);
  }

  /** How many UTF-16 units from the start of the text fit the width: at least one character. */
  #fitting(text: string, width: number, style: TextStyle): number {
    let [used, length] = [0, 0];
    for (const character of text.slice(0, LONGEST_LINE + 1)) {
      used += this.measure(character, style);
      if (length > 0 && (used > width || length >= LONGEST_LINE - 1)) break;
      length += character.length;
    }
    return length;
  }

  /** Breaks at the text's own line ends, then at spaces, and inside a word only where that is too wide by itself. */
  wrap(text: string, width: number, style: TextStyle): string[] {
    return text.split(/\r\n|\r|\n/).flatMap((whole) => {
      const lines: string[] = [];
      let rest = whole;
      while (rest.length > LONGEST_LINE || this.measure(rest, style) > width) {
        const fitting = this.#fitting(rest, width, style);
        if (fitting >= rest.length) break;
        const length = rest.slice(0, fitting + 1).lastIndexOf(" ") + 1 || fitting;
        lines.push(rest.slice(0, length).trimEnd());
        rest = rest.slice(length);
      }
      return [...lines, rest];
    });
  }

  /** On one line, with an ellipsis for what does not fit. */
  shorten(text: string, width: number, style: TextStyle): string {
    if (text.length <= LONGEST_LINE && this.measure(text, style) <= width) return text;
    return `${text.slice(0, this.#fitting(text, width - style.size, style))}…`;
  }

  /** Wrapped text at the cursor, on as many pages as it takes. */
  flow(text: string, style: TextStyle): void {
    for (const line of this.wrap(text, this.width, style)) {
      this.need(lineHeight(style));
      this.write(line, this.left, this.y, style);
      this.y += lineHeight(style);
    }
  }
}
