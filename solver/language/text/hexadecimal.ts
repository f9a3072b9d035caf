const PRECISION = 53;
const LEAST_EXPONENT = -1074;

/** The double nearest to a number such as `0x1.8p-3`, with ties to even. */
export function readHexadecimal(text: string): number {
  const [, whole, fraction, power] = /^0x([\da-f]*)\.?([\da-f]*)p(.+)$/i.exec(text) ?? [];
  const digits = BigInt(`0x${whole}${fraction}`);
  const length = digits.toString(2).length;
  const exponent = Number(power) - 4 * fraction.length;
  const dropped = Math.max(0, length - PRECISION, LEAST_EXPONENT - exponent);
  if (digits === 0n || dropped > length) return 0;
  const unit = 1n << BigInt(dropped);
  const [kept, rest] = [digits / unit, digits % unit];
  const roundsUp = 2n * rest > unit || (2n * rest === unit && kept % 2n === 1n);
  // In two steps, because a power of 2 below 2^-1022 is not computed exactly everywhere.
  const half = Math.trunc((exponent + dropped) / 2);
  return Number(roundsUp ? kept + 1n : kept) * 2 ** half * 2 ** (exponent + dropped - half);
}
