import { all, create } from "mathjs";
import { expect, test } from "vitest";
import { CompiledFunction } from "../../../solver/evaluate/function.ts";
import { Graph } from "../../../solver/expression/graph.ts";
import { OPERATORS } from "../../../solver/expression/operators/index.ts";
import { chebyshev, erf } from "../../../solver/numeric/special.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { modelOf } from "../models.ts";

const big = create(all, { number: "BigNumber", precision: 40 });

function slope(f, at, position) {
  const shifted = (step) => f(at.map((value, k) => (k === position ? value + step : value)));
  const h = 1e-4;
  return (8 * (shifted(h) - shifted(-h)) - shifted(2 * h) + shifted(-2 * h)) / (12 * h);
}

function expectClose(actual, expected, tolerance = 1e-7) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));
}

/** Checks every derivative of g against finite differences of the one before it. */
function checkDerivatives(g, x, y) {
  const [n, m] = [x.length, y.length];
  const gradient = (at, point) => {
    const row = new Float64Array(n).fill(NaN);
    g.gradients(at, point, 1, new Float64Array(1), row);
    return row;
  };
  const slopes = (point) => {
    const out = new Float64Array(1 + m + m * m);
    g.slopes(x, point, 1, out);
    return out;
  };
  const mixed = new Float64Array(m * n);
  g.mixed(x, y, mixed);
  // One point takes the Hessian in forward mode, and many the one that is spelled out in the graph.
  const hessians = [1, 64].map((count) => {
    const hessian = new Float64Array(n * n);
    const points = Float64Array.from({ length: count * m }, (_, k) => y[k % m]);
    g.addHessian(x, points, count, new Float64Array(count).fill(1 / count), hessian);
    return hessian;
  });
  for (let j = 0; j < n; j++) {
    expectClose(
      gradient(x, y)[j],
      slope((at) => g.value(at, y), x, j),
    );
    for (let i = 0; i < n; i++)
      for (const hessian of hessians)
        expectClose(
          hessian[i * n + j],
          slope((at) => gradient(at, y)[i], x, j),
        );
    for (let axis = 0; axis < m; axis++)
      expectClose(
        mixed[axis * n + j],
        slope((point) => gradient(x, point)[j], y, axis),
      );
  }
  for (let axis = 0; axis < m; axis++) {
    expectClose(
      slopes(y)[1 + axis],
      slope((point) => g.value(x, point), y, axis),
    );
    for (let other = 0; other < m; other++)
      expectClose(
        slopes(y)[1 + m + axis * m + other],
        slope((point) => slopes(point)[1 + other], y, axis),
      );
  }
}

test.each(Object.keys(OPERATORS))(
  "%s: the kernels agree with the table, and its derivatives with differences",
  (name) => {
    const graph = new Graph();
    const [u, v] = [0, 1].map((k) => graph.apply("multiply", graph.variable(k), graph.index(k)));
    const [x, y] = [Float64Array.of(0.9, 0.6), Float64Array.of(0.7, 0.4)];
    const [args, values] = ["chebyshev", "polygamma", "sinc", "besselj"].includes(name)
      ? [
          [u, graph.constant(6), graph.constant(1)],
          [0.9 * 0.7, 6, 1],
        ]
      : [
          [name === "acosh" ? graph.apply("exp", u) : u, v, graph.apply("sin", u)],
          [name === "acosh" ? Math.exp(0.9 * 0.7) : 0.9 * 0.7, 0.6 * 0.4, Math.sin(0.9 * 0.7)],
        ];
    const g = new CompiledFunction(graph, graph.apply(name, ...args.slice(0, OPERATORS[name].partials.length)), 2, 2);
    expectClose(g.value(x, y), OPERATORS[name].evaluate(...values), 1e-15);
    checkDerivatives(g, x, y);
  },
);

test("erf and high Chebyshev polynomials agree with BigNumber", () => {
  for (const a of [-5.5, -1, 1e-9, 0.3, 2, 4]) {
    const terms = Array.from({ length: 160 }, (_, k) => `(-1)^${k} * (${a})^${2 * k + 1} / (${k}! * ${2 * k + 1})`);
    expect(erf(a) / Number(big.evaluate(`2 / sqrt(pi) * (${terms.join(" + ")})`))).toBeCloseTo(1, 13);
  }
  for (const u of [-0.999, -0.25, 0.5, 0.875]) {
    expectClose(chebyshev(u, 300, 0), Number(big.evaluate(`cos(300 * acos(${u}))`)), 1e-11);
    expectClose(chebyshev(u, 300, 1), Number(big.evaluate(`300 * sin(300 * acos(${u})) / sqrt(1 - (${u})^2)`)), 1e-10);
  }
});

test.each([
  ["cos(k*y)", (k, y) => Math.cos(k * y)],
  ["sin((k + 0.5)*y/3)", (k, y) => Math.sin(((k + 0.5) * y) / 3)],
  ["cos(sqrt(k)*y)", (k, y) => Math.cos(Math.sqrt(k) * y)],
  ["chebyshev(k, y)", (k, y) => Math.cos(k * Math.acos(y))],
  ["y^k/(1 + y^(-2))", (k, y) => y ** k / (1 + y ** -2)],
  ["exp(-k*y)*sin(k*y)", (k, y) => Math.exp(-k * y) * Math.sin(k * y)],
])("a long series of %s has the value and gradient of its terms", (term, basis) => {
  const random = createRandom(7);
  const { g } = modelOf(`var c[0:300] ; 2 - sum(c[k]*${term}, k = 0:300)/3 <= 0 for y in [0.1, 1]`).pieces[0];
  const x = Float64Array.from({ length: 301 }, () => random() - 0.5);
  const points = Float64Array.from({ length: 70 }, () => 0.1 + 0.9 * random());
  const [values, again, rows] = [new Float64Array(70), new Float64Array(70), new Float64Array(70 * 301)];
  g.values(x, points, 70, values);
  g.gradients(x, points, 70, again, rows);
  points.forEach((y, at) => {
    const expected = x.reduce((sum, c, k) => sum - (c * basis(k, y)) / 3, 2);
    for (const value of [values[at], again[at]]) expectClose(value, expected, 1e-11);
    expect(Math.max(...x.map((_, k) => Math.abs(rows[at * 301 + k] + basis(k, y) / 3)))).toBeLessThan(1e-11);
  });
});

test("series inside other functions keep their derivatives", () => {
  const text =
    "var c[0:9] ; let p(u) = sum(c[k]*cos(k*u), k = 0:9) ; p(u)^2 + p(u)*sum(c[k]^2*chebyshev(k, v), k = 0:9) <= 0 for u in [0, 1], v in [0, 1]";
  checkDerivatives(
    modelOf(text).pieces[0].g,
    Float64Array.from({ length: 10 }, (_, k) => Math.sin(k + 1) / 3),
    Float64Array.of(0.3, 0.6),
  );
});

test.each([
  "bspline(c, 3, [0, 0.2, 0.45, 0.5, 0.7, 0.8, 0.9, 1], u*v + c[0]/9)^2",
  "bspline(c, 3, [0, 0.2, 0.45, 0.5, 0.7, 0.8, 0.9, 1], u)*bspline(c[1:4], 2, [0, 0.5, 1], v)",
  "sum(c[k]*sin(k*c[1]*u)/(k + 1) - c[k]^2*cos(k*c[1]*u), k = 0:9)*v",
  "sum(c[k]*cos((9 - k)*u) + c[9 - k]*cos((9 - k)*u)*2 + v^k*c[k], k = 0:9)^2",
  "sin(sum(c[k]*cos(k*sum(c[n]*sin(n*u), n = 1:9)), k = 0:9) + v)",
  "c[0] + c[1]^2 + 3 + sum(c[k]*u^(-k)*v^(2*k), k = 2:6)",
  "integral(exp(c[1]*t*u + c[2]*v), t in [0, 1])",
])("the derivatives of %s agree with differences", (expression) => {
  checkDerivatives(
    modelOf(`var c[0:9] ; ${expression} <= 0 for u in [0.2, 0.9], v in [0, 0.9]`).pieces[0].g,
    Float64Array.from({ length: 10 }, (_, k) => Math.sin(k + 1) / 13),
    Float64Array.of(0.55, 0.6),
  );
});

test("a branch that is not taken may be undefined, in the derivatives too", () => {
  const { g } = modelOf("var a ; if(a*y > 0, a*sqrt(a*y)*log(a), a^2*y) <= 0 for y in [0, 1]").pieces[0];
  checkDerivatives(g, Float64Array.of(-2), Float64Array.of(0.5));
});

test("a name of the user's that means something to JavaScript is only a name", () => {
  const { g } = modelOf("var constructor ; constructor*sin(31415*__proto__) <= 0 for __proto__ in [0, 1]").pieces[0];
  expectClose(g.value(Float64Array.of(2), Float64Array.of(0.5)), 2 * Math.sin(31415 / 2));
});

test.each([1, 2, 7, 32, 33, 101])("a batch of %i points gives what each point gives alone", (count) => {
  const text =
    "var a[0:9] ; sum(a[k]*(cos(k*u) + chebyshev(k, v)), k = 0:9) <= exp(u/v)^3 for u in [0, 1], v in [0.1, 1]";
  const { g } = modelOf(text).pieces[0];
  const random = createRandom(count);
  const x = Float64Array.from({ length: 10 }, random);
  const points = Float64Array.from({ length: 2 * count }, () => 0.1 + 0.9 * random());
  const values = new Float64Array(count);
  g.values(x, points, count, values);
  values.forEach((value, at) => {
    const [u, v] = points.subarray(2 * at);
    const sum = x.reduce((total, a, k) => total + a * (Math.cos(k * u) + Math.cos(k * Math.acos(v))), 0);
    expectClose(value, sum - Math.exp(u / v) ** 3, 1e-13);
    expect(g.value(x, Float64Array.of(u, v))).toBe(value);
  });
});
