/** Kernels of a math library, for Forall and for Sollya. */

export interface Kernel {
  readonly target: string;
  readonly interval: readonly [number, number];
  readonly powers: readonly number[];
  readonly format: "float32" | "float64";
  readonly error: "absolute" | "relative";
  /** Terms whose coefficients are fixed. */
  readonly fixed?: string;
}

const from = (first: number, last: number, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, k) => first + k * step);

const kernel = (target, low, high, powers, bits, error, fixed?): Kernel => ({
  target,
  interval: [low, high],
  powers,
  format: bits === 32 ? "float32" : "float64",
  error,
  fixed,
});

export const KERNELS: readonly Kernel[] = [
  kernel("exp(x)", -0.35, 0.35, from(0, 6), 32, "relative"),
  kernel("exp(x)", -0.35, 0.35, from(0, 11), 64, "relative"),
  kernel("exp(x)", -0.35, 0.35, from(2, 12), 64, "relative", "1 + x"),
  kernel("2^x", 0, 1, from(0, 5), 32, "relative"),
  kernel("2^x", -0.5, 0.5, from(0, 10), 64, "relative"),
  kernel("log(x)", 1, 2, from(0, 8), 32, "absolute"),
  kernel("log(x)", 1, 2, from(0, 12), 32, "absolute"),
  kernel("log(x)", 1, 2, from(0, 20), 64, "absolute"),
  kernel("log(1 + x)", -0.25, 0.5, from(2, 10), 32, "relative", "x"),
  kernel("cos(x)", 0, 0.79, from(2, 14, 2), 64, "absolute", "1"),
  kernel("cos(x)", 0, 0.79, from(0, 8, 2), 32, "relative"),
  kernel("sin(x)", 0, 0.79, from(3, 13, 2), 64, "relative", "x"),
  kernel("sin(x)", 0, 1.58, from(1, 9, 2), 32, "relative"),
  kernel("sin(pi*x)", 0, 0.25, from(1, 13, 2), 64, "relative"),
  kernel("tan(x)", 0, 0.79, from(3, 15, 2), 32, "relative", "x"),
  kernel("atan(x)", 0, 1, from(3, 17, 2), 32, "relative", "x"),
  kernel("atan(x)", 0, 1, from(3, 39, 2), 64, "relative", "x"),
  kernel("asin(x)", 0, 0.5, from(3, 25, 2), 64, "relative", "x"),
  kernel("erf(x)", 0, 1, from(1, 13, 2), 32, "relative"),
  kernel("erf(x)", 1, 2, from(0, 9), 32, "absolute"),
  kernel("tanh(x)", 0, 0.55, from(3, 11, 2), 32, "relative", "x"),
  kernel("sqrt(x)", 1, 4, from(0, 7), 32, "relative"),
  kernel("1/sqrt(x)", 1, 2, from(0, 9), 32, "relative"),
  kernel("1/x", 1, 2, from(0, 16), 64, "relative"),
];

export function problemOf({ target, interval, powers, format, error, fixed }: Kernel) {
  const polynomial = [...(fixed ? [fixed] : []), ...powers.map((power, k) => `c[${k + 1}]*x^${power}`)].join(" + ");
  const miss = error === "relative" ? `(${polynomial})/(${target}) - 1` : `${polynomial} - (${target})`;
  return `var c[1:${powers.length}] ${format}\nminimize worst abs(${miss}) for x in [${interval.join(", ")}]\n`;
}

/** Prints the upper end of the error's enclosure. */
export function scriptOf({ target, interval, powers, format, error, fixed }: Kernel) {
  // Sollya takes many seconds, or fails, where the error vanishes at an end. So it is let off a sliver.
  const ends = fixed && interval[0] === 0 ? ["2^-20", interval[1]] : interval;
  const formats = `[|${format === "float32" ? "single" : "double"}...|]`;
  return `verbosity = 0!; roundingwarnings = off!; f = ${target}; d = [${ends.join("; ")}];
p = fpminimax(f, [|${powers.join(", ")}|], ${formats}, d, floating, ${error}, ${fixed ?? 0});
print(sup(supnorm(p, f, d, ${error}, 2^-23))); quit;\n`;
}
