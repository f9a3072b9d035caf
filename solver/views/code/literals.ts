/** Numbers as source code that reads back exactly. */

/** The shortest decimal that gives the same number, with a point or an exponent. It must be finite. */
export function decimal(value: number, isSingle = false): string {
  let shortest = value;
  for (let digits = 9; isSingle && digits > 0; digits--) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === Math.fround(value)) shortest = shorter;
  }
  const text = String(shortest);
  return /[.e]/.test(text) ? text : Math.abs(shortest) >= 1e15 ? shortest.toExponential() : `${text}.0`;
}

/** Such as `-0x1.8p-3`. */
export function hexadecimal(value: number): string {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, Math.abs(value));
  const bits = view.getBigUint64(0);
  const field = Number(bits >> 52n);
  const fraction = (bits & (2n ** 52n - 1n)).toString(16).padStart(13, "0").replace(/0+$/, "");
  const exponent = value === 0 ? 0 : Math.max(1, field) - 1023;
  return `${value < 0 ? "-" : ""}0x${field === 0 ? 0 : 1}${fraction && `.${fraction}`}p${exponent < 0 ? "" : "+"}${exponent}`;
}

/** `finite` writes a finite number, and the others get the language's words. */
export function literal(
  value: number,
  finite: (value: number) => string,
  infinity: string,
  notANumber: string,
): string {
  return Number.isFinite(value)
    ? finite(value)
    : Number.isNaN(value)
      ? notANumber
      : `${value < 0 ? "-" : ""}${infinity}`;
}

/** One entry to a line, with remarks in a column. */
export function listed(indent: string, entries: readonly string[], remarks: readonly string[] = []): string[] {
  const width = entries.reduce((most, entry) => Math.max(most, entry.length), 0) + 2;
  return entries.map((entry, k) => `${indent}${remarks[k] ? `${entry},`.padEnd(width) + remarks[k] : `${entry},`}`);
}

export const fitsInt32 = (values: readonly number[]): boolean => values.every((value) => Math.abs(value) < 2 ** 31);
