// Synthetic readings of any length, and fits to them, for tests and benchmarks.
import { createRandom } from "../../solver/numeric/random.ts";

/** Rows in no order: a rising curve, a decay, and the response of a first-order lag, each with noise. */
export function readings(count, seed = 1) {
  const random = createRandom(seed);
  const noise = () => random() + random() + random() - 1.5;
  const lines = Array.from({ length: count }, () => {
    const t = 10 * random();
    const level = 2 * Math.tanh(t - 4) + 0.05 * t + 0.1 * noise();
    const decay = 3 * Math.exp(-0.7 * t) + 0.5 + 0.05 * noise();
    const lag = [2 / (1 + t * t), (-2 * t) / (1 + t * t)].map((part) => (part + 0.02 * noise()).toFixed(4));
    return [t.toFixed(6), level.toFixed(5), decay.toFixed(5), ...lag].join();
  });
  return `t,level,decay,re,im\n${lines.join("\n")}\n`;
}

const DATA = 'data D = csv("readings.csv")\n';
const SPLINE = `${DATA}var c[1:23]\nlet s(t) = bspline(c, 3, linspace(0, 10, 21), t)\nrising: s'(t) >= 0 for t in [0, 10]\n`;
const POLYNOMIAL = `${DATA}var c[0:7]\nlet p(t) = poly(c, t)\nrising: p'(t) >= 0 for t in [0, 10]\n`;
const DECAY = `${DATA}var a, k, b start 1\nlet f(t) = a*exp(-k*t) + b\n`;

export const FITS = {
  "rising spline, least squares": `${SPLINE}minimize sum((s(D.t) - D.level).^2)`,
  "rising spline, minimax": `${SPLINE}minimize norm(s(D.t) - D.level, inf)`,
  "rising spline, 1-norm": `${SPLINE}minimize norm(s(D.t) - D.level, 1)`,
  "rising polynomial, least squares": `${POLYNOMIAL}minimize norm(p(D.t) - D.level)`,
  "rising polynomial, minimax": `${POLYNOMIAL}minimize worst abs(p(D.t[i]) - D.level[i]) for i = 1:length(D.t)`,
  "rising polynomial, 1-norm": `${POLYNOMIAL}minimize mean(abs(p(D.t) - D.level))`,
  "exponential, least squares": `${DECAY}minimize sum((f(D.t[i]) - D.decay[i])^2, i = 1:length(D.t))`,
  "exponential, minimax": `${DECAY}minimize max(abs(f(D.t) - D.decay))`,
  "exponential, 1-norm": `${DECAY}minimize norm(f(D.t) - D.decay, 1)`,
};
