import { expect, test } from "vitest";
import { rootsOf } from "../../../solver/views/inspect/figures/roots.ts";
import { inspect } from "../../../solver/views/inspect/inspect.ts";

const figuresOf = (text, at, more = {}) => inspect({ kind: "figures", text, at, ...more });
const byId = (figures, id) => figures.find((figure) => figure.id === id);
const shaded = (figure, shade) => figure.series.filter((series) => series.shade === shade);
const decibels = (size) => 20 * Math.log10(size);
const DEGREES = 180 / Math.PI;

/** The largest of `error(x, y)` over the points of a series, which must have some. */
function worst({ x, y }, error) {
  const errors = y.flatMap((value, k) => (value === null ? [] : [Math.abs(error(x[k], value))]));
  expect(errors.length).toBeGreaterThan(1);
  return Math.max(...errors);
}

// With both taps at 1/2, H = cos(w/2)·exp(−3.5jw).
const AVERAGE = `var h[0:1]
let H(w) = h[0]*exp(-3j*w) + h[1]*exp(-4j*w)
pass: abs(H(w) - exp(-3.5j*w)) <= 0.1 for w in [0, 0.8]
stop: abs(4*H(w))^2 <= 1 for w in [2.8, 3]`;

test("a digital filter is drawn from 0 to π against its mask, with its phase unwrapped", () => {
  const figures = figuresOf(AVERAGE, [0.5, 0.5]);
  const [magnitude, phase] = [byId(figures, "magnitude 0"), byId(figures, "phase 0")];
  expect(magnitude.x).toEqual({ label: "w", range: [0, Math.PI], scale: "linear" });
  expect(worst(magnitude.series[0], (w, level) => 10 ** (level / 20) - Math.cos(w / 2))).toBeLessThan(1e-12);
  const [pass, stop] = shaded(magnitude, "above");
  expect(worst(pass, (_, level) => level - decibels(1.1))).toBeLessThan(1e-12);
  expect(worst(shaded(magnitude, "below")[0], (_, level) => level - decibels(0.9))).toBeLessThan(1e-12);
  expect(worst(stop, (_, level) => level - decibels(0.25))).toBeLessThan(1e-12);
  expect([stop.x[0], stop.x.at(-1)]).toEqual([2.8, 3]);
  expect(worst(phase.series[0], (w, angle) => (w < 3.1 ? angle + 3.5 * w * DEGREES : 0))).toBeLessThan(1e-9);
  expect(worst(shaded(phase, "above")[0], (w, angle) => angle / DEGREES + 3.5 * w - Math.asin(0.1))).toBeLessThan(1e-9);
  const error = byId(figures, "phase error 0");
  expect(worst(error.series[0], (_, angle) => angle)).toBeLessThan(1e-9);
  expect(worst(shaded(error, "below")[0], (_, angle) => angle / DEGREES + Math.asin(0.1))).toBeLessThan(1e-9);
  const [logarithmic] = figuresOf(AVERAGE, [0.5, 0.5], { only: "magnitude 0", frequencyScale: "log" });
  expect(logarithmic.x).toEqual({ label: "w", range: [0.008, Math.PI], scale: "log" });
});

test("a mask in decibels is drawn as stated, and a worst case at the level that it reached", () => {
  const text = `var a[0:1]
let A(w) = a[0] + a[1]*cos(w)
minimize worst db(A(w)) for w in [2, pi]
abs(db(A(w)) - 1) <= 2 for w in [0, 0.5]`;
  const [figure] = figuresOf(text, { variables: { a: [0.5, 0.5] }, objective: -10 });
  const levels = figure.series.slice(1).map(({ shade, y }) => `${shade} ${y[0].toFixed(9) * 1}`);
  expect(levels).toEqual(["above -10", "below -1", "above 3"]);
});

test("a loop has its Nyquist curve, the circles of its sensitivities, and a logarithmic axis", () => {
  const text = `var k
let L(s) = k/(s*(s + 1))
let S(s) = 1/(1 + L(s))
db(S(j*w)) <= db(2) for w in [0.01, 100]
abs(L(j*w)/(1 + L(j*w))) <= 3 for w in [0.01, 100]`;
  const figures = figuresOf(text, [2]);
  const [nyquist] = figures;
  expect(nyquist.group).toBe("nyquist");
  // L = −2(1 + j/w)/(1 + w²), so that w is the ratio of its parts.
  expect(worst(nyquist.series[0], (re, im) => re + 2 / (1 + (re / im) ** 2))).toBeLessThan(1e-9);
  const [sensitivity, complement] = shaded(nyquist, "inside");
  expect(worst(sensitivity, (re, im) => Math.hypot(1 + re, im) - 0.5)).toBeLessThan(1e-9);
  expect(worst(complement, (re, im) => Math.hypot(re, im) / Math.hypot(1 + re, im) - 3)).toBeLessThan(1e-9);
  const phase = figures.find(({ title }) => title.startsWith("Phase of L"));
  expect(phase.x.scale).toBe("log");
  expect(worst(phase.series[0], (w, angle) => angle + 90 + DEGREES * Math.atan(w))).toBeLessThan(1e-9);
});

test.each([
  ["a polynomial fit", "var a, b\nabs(a + b*y - exp(y)) <= 1 for y in [0, 1]", []],
  ["a limit on a speed", "var a, b\nnorm([a*t, b*t^2]) <= 1 for t in [0, 1]", []],
  ["a recursive filter", "var a, b\nabs(b/(1 + a*exp(-j*w))) <= 3 for w in [0, pi]", ["response"]],
  ["a complex path", "var a, b\nabs(a*t + j*b*t^2 - 2j) >= 1 for t in [0, 1]", ["path"]],
])("%s is offered only the pictures of its form", (_, text, groups) => {
  expect([...new Set(figuresOf(text, [0.5, 0.5]).map(({ group }) => group))]).toEqual(groups);
});

test("poles are drawn for each member of a family, against their limit", () => {
  const [figure] = figuresOf("var k\nreal(s) <= -0.5 for m in [1, 4], s in roots(s^2 + 2*s + 1 + k*m)", [1]);
  const [poles, limit] = figure.series;
  expect(worst(poles, (re) => re + 1)).toBeLessThan(1e-12);
  expect(Math.max(...poles.y)).toBeCloseTo(2, 12);
  expect(Math.min(...poles.y.map(Math.abs))).toBeCloseTo(1, 12);
  expect(limit).toMatchObject({ x: [-0.5, -0.5], shade: "right" });
});

test("roots of very different sizes are all found, and so are those at 0", () => {
  const sizes = [1e-3, 0.1, 1, 7, 300, 1e5];
  const coefficients = sizes.reduce((p, size) => [...p, 0].map((c, k) => size * c + (p[k - 1] ?? 0)), [1]);
  const found = rootsOf([0, ...coefficients, 0]).sort(([a], [b]) => b - a);
  expect(found).toHaveLength(7);
  expect(found[0]).toEqual([0, 0]);
  sizes.forEach((size, k) => expect(Math.hypot(found[k + 1][0] + size, found[k + 1][1]) / size).toBeLessThan(1e-10));
});

test("a path is drawn among its obstacles and walls", () => {
  const text = `var a
let up(t) = a*t^2
(3 - 2*t)^2 + (up(t) + i)^2 >= 0.25 for i = 1:2, t in [0, 1]
up(t) <= 5 for t in [0, 1]`;
  const [figure] = figuresOf(text, [4]);
  expect(worst(figure.series[0], (x, y) => y - x ** 2)).toBeLessThan(1e-12);
  const obstacles = shaded(figure, "inside");
  expect(obstacles).toHaveLength(2);
  obstacles.forEach((one, k) => expect(worst(one, (x, y) => Math.hypot(x - 3, y + k + 1) - 0.5)).toBeLessThan(1e-12));
  expect(shaded(figure, "above")[0].y).toEqual([5, 5]);
});

test("a fit to many rows is thinned, but keeps its outlier, and a zoom shows every row", () => {
  const rows = Array.from({ length: 10_000 }, (_, k) => `${k + 1},${2 * (k + 1) + (k === 6789 ? 50 : 0)}`);
  const files = { "line.csv": `time,level\n${rows.join("\n")}` };
  const text = 'data D = csv("line.csv")\nvar a\nlet s(t) = a*t\nminimize norm(s(D.time) - D.level)';
  const [fit, residuals] = figuresOf(text, [2], { files });
  expect([fit.x.label, fit.x.scale, fit.y.label]).toEqual(["time", "linear", "level"]);
  expect(worst(fit.series[1], (x, y) => y - 2 * x)).toBe(0);
  const [{ x, y }] = residuals.series;
  expect(x.length).toBeLessThan(300);
  expect(x.filter((_, k) => y[k] === 50)).toEqual([6790]);
  expect(residuals.caption).toContain("over 10,000 rows is 0.5. The largest is 50, in row 6790.");
  const [closer] = figuresOf(text, [2], { files, only: residuals.id, view: [[100, 199]] });
  expect(closer.series[0].x).toHaveLength(100);
});

test("a moving set is drawn where it is, beside where its constraint fails", () => {
  const text = "var r in [0, 2]\nu <= 1 for u in [-3, 3], v in [-3, 3] where u^2 + v^2 <= r^2";
  const [set, failing] = figuresOf(text, [0.5])[0].series;
  expect(worst(set, (u, v) => Math.hypot(u, v) - 0.5)).toBeLessThan(1e-3);
  expect(Math.min(...failing.x)).toBeCloseTo(1, 9);
});

test("a real function with a target in decibels gets a mask only over a frequency", () => {
  const fit = (index) =>
    `var a, b ; let p(t) = a + b*t ; db(p(${index}) - exp(${index})) <= -10 for ${index} in [0, 1]`;
  expect(byId(figuresOf(fit("x"), [0.9, 1.7]), "magnitude 0")).toBeUndefined();
  expect(byId(figuresOf(fit("w"), [0.9, 1.7]), "magnitude 0")).toBeDefined();
});
