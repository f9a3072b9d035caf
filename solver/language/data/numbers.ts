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

export const isNumeric = (cell: string): boolean =>
  !Number.isNaN(readCell(cell, ".")) || !Number.isNaN(readCell(cell, ","));

/** The one mark with which the cell is a number; null where both or neither would do, as for 12 and 1,234. */
export function markShownBy(cell: string): DecimalMark | null {
  const [byPoint, byComma] = [!Number.isNaN(readCell(cell, ".")), !Number.isNaN(readCell(cell, ","))];
  return byPoint === byComma ? null : byPoint ? "." : ",";
}
