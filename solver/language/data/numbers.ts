/** Numbers as spreadsheets write them. */

export type DecimalMark = "." | ",";

const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$/;
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}(?:[, '’\u00A0\u202F]\d{3})+(?:\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}(?:[. '’\u00A0\u202F]\d{3})+(?:,\d*)?$/,
};

/** NaN where the cell is no number with this decimal mark. Thousands may be grouped, and D may mark the exponent. */
export function readCell(cell: string, mark: DecimalMark): number {
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  let text = cell.replaceAll("−", "-").replace(/(?<=\d)[dD](?=[-+]\d)/, "e");
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[^-+\d.]/g : /[^-+\d,]/g, "");
  if (mark === "," && text.includes(".")) return NaN;
  text = text.replace(mark, ".");
  return PLAIN.test(text) ? Number(text) : NaN;
}

/** These powers of ten, and whole numbers of so many digits, are doubles. One division of the two is then rounded rightly. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));
const [MINUS, ZERO] = [45, 48];

/** As `readCell`, for a part of a text that is a plain number. NaN for anything else. */
export function readPlainCell(text: string, from: number, to: number, mark: DecimalMark): number {
  const markCode = mark.charCodeAt(0);
  const isNegative = text.charCodeAt(from) === MINUS;
  let whole = 0;
  let digits = 0;
  let point = -1;
  let at = from + Number(isNegative);
  for (; at < to && digits <= EXACT_DIGITS; at++) {
    const code = text.charCodeAt(at);
    if (code === markCode && point < 0) point = digits;
    else if (code < ZERO || code > ZERO + 9) break;
    else {
      whole = 10 * whole + (code - ZERO);
      digits++;
    }
  }
  if (at === to && digits > 0 && digits <= EXACT_DIGITS)
    return (isNegative ? -whole : whole) / POWERS[point < 0 ? 0 : digits - point];
  const cell = text.slice(from, to).trim();
  const plain = mark === "." ? cell : cell.includes(".") ? "" : cell.replace(mark, ".");
  return PLAIN.test(plain) ? Number(plain) : NaN;
}

export const isNumeric = (cell: string): boolean =>
  !Number.isNaN(readCell(cell, ".")) || !Number.isNaN(readCell(cell, ","));

/** The one mark with which the cell is a number; null where both or neither would do, as for 12 and 1,234. */
export function markShownBy(cell: string): DecimalMark | null {
  const [byPoint, byComma] = [!Number.isNaN(readCell(cell, ".")), !Number.isNaN(readCell(cell, ","))];
  return byPoint === byComma ? null : byPoint ? "." : ",";
}
