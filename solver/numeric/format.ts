/** Numbers as people read them. The text is ASCII, so it can be pasted into any program. */

/** Real or complex numbers, in lists to any depth. */
type Entries = number | { readonly re: number; readonly im: number } | Entries[];

/** What stands for a value that a run does not have. */
export const MISSING = "–";

/** At most `digits` significant digits with no trailing zeros; an exponent below 1e-4 and from 1e7 on. */
export function formatNumber(value: number | null | undefined, digits = 9): string {
  if (value === null || value === undefined || Number.isNaN(value)) return MISSING;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-4 && size < 1e7)) return String(rounded);
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** For residuals and violations, where only the size matters. */
export function formatResidual(value: number | null | undefined): string {
  return formatNumber(value, 3);
}

/** Rounded up (`side` 1) or down (−1), so that a rigorous bound is still one as printed. */
export function formatOutward(bound: number, digits: number, side: 1 | -1): string {
  if (!Number.isFinite(bound)) return formatNumber(bound);
  const [mantissa, exponent] = bound
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  const nearest = Number(`${mantissa}e${exponent}`);
  const next = Number(`${(mantissa + side * 10 ** (1 - digits)).toFixed(digits - 1)}e${exponent}`);
  return formatNumber(side * nearest >= side * bound ? nearest : next, digits);
}

/** An upper bound on a violation, to three digits. */
export function formatBound(bound: number | null): string {
  return bound === null ? MISSING : formatOutward(bound, 3, 1);
}

/** Such as `0.42 ms`, `1.3 s`, `2 min 5 s` or `3 h 20 min`. */
export function formatDuration(milliseconds: number | null | undefined): string {
  if (milliseconds === null || milliseconds === undefined) return MISSING;
  if (milliseconds < 999.5)
    return `${Number(milliseconds.toFixed(2)) && formatNumber(milliseconds, milliseconds < 10 ? 2 : 3)} ms`;
  if (milliseconds < 59_950) return `${formatNumber(milliseconds / 1000, 3)} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A number or list as the problem language writes it; at full precision unless `digits` is given. */
export function formatTensor(value: Entries, digits?: number): string {
  if (Array.isArray(value)) return `[${value.map((entry) => formatTensor(entry, digits)).join(", ")}]`;
  if (typeof value === "number") return digits === undefined ? String(value) : formatNumber(value, digits);
  return `${formatTensor(value.re, digits)} ${value.im < 0 ? "-" : "+"} ${formatTensor(Math.abs(value.im), digits)}j`;
}

/** Such as `1 run` or `1,200 runs`. */
export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  // By hand, since the first use of Intl costs a short command a tenth of its time.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}
