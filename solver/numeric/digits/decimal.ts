/** Between balls and the numbers that people write. */
import { exactly, shifted, TINY, UNKNOWN, widen, ZERO, type Arithmetic, type Ball } from "./ball.ts";

export const BITS_PER_DIGIT = Math.log2(10);

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

export const isDecimal = (text: string): boolean => DECIMAL.test(text) && Number.isFinite(Number(text));

/** A number as digits × 10^power. */
export function splitDecimal(text: string): { digits: bigint; power: number } | null {
  const parts = DECIMAL.exec(text);
  if (parts === null || !Number.isFinite(Number(text))) return null;
  const [, sign, whole, fraction, written = "0"] = parts;
  return { digits: BigInt(`${sign === "-" ? "-" : ""}${whole}${fraction}`), power: Number(written) - fraction.length };
}

/** A ball around a number such as `-1.25e-3`. */
export function readDecimal(on: Arithmetic, text: string): Ball {
  const decimal = splitDecimal(text);
  if (decimal === null) return UNKNOWN;
  const { digits, power } = decimal;
  if (digits === 0n) return ZERO;
  if (Number(text) === 0) return widen(ZERO, TINY);
  if (power >= 0) return on.round(digits * 10n ** BigInt(power), 0);
  const divisor = 10n ** BigInt(-power);
  const lift = on.bits + Math.ceil(-power * BITS_PER_DIGIT);
  const numerator = shifted(digits, lift);
  const quotient = on.round(numerator / divisor, -lift);
  return numerator % divisor === 0n ? quotient : widen(quotient, Math.abs(quotient.value) * 2 ** (1 - on.bits));
}

/** The midpoint to `digits` significant digits, without trailing zeros. */
export function writeDecimal({ mantissa, exponent, value }: Ball, digits: number): string {
  if (value === 0) return "0";
  const size = value < 0 ? -mantissa : mantissa;
  // The midpoint is a whole number over a power of ten, since 1/2 = 5/10.
  const all = (exponent >= 0 ? shifted(size, exponent) : size * 5n ** BigInt(-exponent)).toString();
  const head = all.slice(0, digits);
  const rounded = (BigInt(head) + (all.charAt(digits) >= "5" ? 1n : 0n)).toString();
  const power = all.length - 1 + Math.min(0, exponent) + rounded.length - head.length;
  return (value < 0 ? "-" : "") + placePoint(rounded.replace(/0+$/, ""), power);
}

/** The layout of JavaScript's own numbers: plain from 1e-6 up to 1e21. */
function placePoint(digits: string, power: number): string {
  const pointAfter = (count: number): string =>
    digits.length <= count ? digits.padEnd(count, "0") : `${digits.slice(0, count)}.${digits.slice(count)}`;
  if (power < -6 || power > 20) return `${pointAfter(1)}e${power > 0 ? "+" : ""}${power}`;
  return power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : pointAfter(power + 1);
}

/** Every digit of a double. */
export const writeExactly = (value: number): string => writeDecimal(exactly(value), Infinity);
