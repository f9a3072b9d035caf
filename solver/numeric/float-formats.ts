/** The binary formats of IEEE 754. */

export interface FloatFormat {
  /** Of the significand. */
  readonly bits: number;
  /** The least positive number is 2 to this power. */
  readonly finest: number;
  readonly round: (value: number) => number;
}

export const FLOAT_FORMATS = {
  float32: { bits: 24, finest: -149, round: Math.fround },
  float64: { bits: 53, finest: -1074, round: (value) => value },
} as const satisfies Record<string, FloatFormat>;

/** The k for which the unit in the last place of `value` is 2^k. */
export function lastPlace({ bits, finest }: FloatFormat, value: number): number {
  const size = Math.abs(value);
  const guess = Math.floor(Math.log2(size));
  return size === 0 ? finest : Math.max(finest, guess + (2 ** guess > size ? 0 : 1) - bits);
}
