/** Balls against mathjs's BigNumber, which works to far more digits than they do. */
import fc from "fast-check";
import { all, create, type BigNumber } from "mathjs";
import { expect, test } from "vitest";
import { Arithmetic, exactly, widen, ZERO, type Ball } from "../../../solver/numeric/digits/ball.ts";
import { readDecimal, writeDecimal } from "../../../solver/numeric/digits/decimal.ts";
import { atan, exp, log, pi, power, sinCos, sqrt } from "../../../solver/numeric/digits/elementary.ts";
import { besselJ, errorFunction, logGammaSeries } from "../../../solver/numeric/digits/special.ts";

const math = create(all, { number: "BigNumber", precision: 120 });
const big = (value) => math.bignumber(value) as BigNumber;
const midpointOf = ({ mantissa, exponent }: Ball) => big(mantissa.toString()).times(big(2).pow(exponent));
const on = new Arithmetic(150);

function expectToHold(ball: Ball, truth: BigNumber, closeness = Infinity) {
  expect(midpointOf(ball).minus(truth).abs().toNumber()).toBeLessThanOrEqual(
    ball.radius + 1e-110 * Math.abs(ball.value),
  );
  expect(ball.radius).toBeLessThan(closeness * Math.max(1, Math.abs(ball.value)));
}

/** Sums a series whose terms follow from one another. */
function sumOf(first: BigNumber, next: (term: BigNumber, k: number) => BigNumber) {
  let [sum, term] = [first, first];
  for (let k = 1; k < 250; k++) sum = sum.plus((term = next(term, k)));
  return sum;
}
const PI = big(-1).acos();
const erf = (x: BigNumber) =>
  sumOf(x, (term, k) =>
    term
      .times(x.pow(2))
      .times(2)
      .div(2 * k + 1),
  )
    .times(x.pow(2).neg().exp())
    .times(2)
    .div(PI.sqrt());

const FUNCTIONS: Record<
  string,
  [low: number, high: number, own: (a: Ball) => Ball, truth: (x: BigNumber) => BigNumber]
> = {
  exp: [-80, 80, (a) => exp(on, a), (x) => x.exp()],
  log: [1e-3, 1e6, (a) => log(on, a), (x) => x.ln()],
  sin: [-1e4, 1e4, (a) => sinCos(on, a)[0], (x) => x.sin()],
  cos: [-50, 50, (a) => sinCos(on, a)[1], (x) => x.cos()],
  atan: [-0.6, 0.6, (a) => atan(on, a), (x) => x.atan()],
  sqrt: [1e-3, 1e9, (a) => sqrt(on, a), (x) => x.sqrt()],
  power: [0.1, 9, (a) => power(on, a, exactly(-2.75)), (x) => x.pow(-2.75)],
  erf: [-4, 4, (a) => errorFunction(on, a, false), erf],
  erfc: [-4, 5, (a) => errorFunction(on, a, true), (x) => big(1).minus(erf(x))],
  besselJ: [
    -20,
    20,
    (a) => besselJ(on, 2, a),
    (x) => sumOf(x.pow(2).div(8), (term, k) => term.times(x.pow(2)).div(-4 * k * (k + 2))),
  ],
};

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 2 ** 30 }).map((k) => low + ((high - low) * k) / 2 ** 30);

test.each(Object.keys(FUNCTIONS))("%s holds its value at a point, closely, and at the ends of a wide ball", (name) => {
  const [low, high, own, truth] = FUNCTIONS[name];
  fc.assert(
    fc.property(between(low, high), (value) => {
      const x = midpointOf(exactly(value));
      expectToHold(own(exactly(value)), truth(x), 1e-40);
      for (const side of [-1, 1]) expectToHold(own(widen(exactly(value), 2 ** -11)), truth(x.plus(side * 2 ** -11)));
    }),
    { seed: 1, numRuns: 8 },
  );
});

test("a chain of the four operations holds its value, through cancellation and across scales", () => {
  const operand = fc
    .tuple(between(-1, 1), fc.integer({ min: -25, max: 25 }))
    .map(([x, k]) => `${(x || 1).toFixed(12)}e${k}`);
  const step = fc.tuple(fc.constantFrom("add", "subtract", "multiply", "divide"), operand);
  const names = { add: "plus", subtract: "minus", multiply: "times", divide: "div" };
  fc.assert(
    fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
      let [ball, truth] = [pi(on), PI];
      for (const [operation, text] of steps)
        [ball, truth] = [on[operation](ball, readDecimal(on, text)), truth[names[operation]](text)];
      expectToHold(ball, truth, 1e-30);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("log Γ and its Taylor coefficients have their closed forms", () => {
  const [value, , second] = logGammaSeries(on, exactly(0.5), 3);
  expectToHold(value, PI.sqrt().ln(), 1e-38);
  expectToHold(second, PI.pow(2).div(4), 1e-38);
  expectToHold(logGammaSeries(on, exactly(1), 5)[4], PI.pow(4).div(360), 1e-38);
  expectToHold(logGammaSeries(on, exactly(11), 1)[0], big(3628800).ln(), 1e-38);
});

test("what is exact stays so, and what is undefined has no radius", () => {
  expect(on.subtract(sqrt(on, readDecimal(on, "6.25")), on.divide(exactly(5), exactly(2)))).toBe(ZERO);
  expect(log(on, exp(on, ZERO))).toBe(ZERO);
  const undefinedOnes = [log(on, ZERO), sqrt(on, exactly(-1)), on.divide(exactly(1), widen(exactly(1), 2))];
  expect([...undefinedOnes, on.multiply(ZERO, undefinedOnes[0])].map(({ radius }) => radius)).toEqual(
    Array(4).fill(Infinity),
  );
});

test("decimals are rounded to nearest, and laid out as numbers are", () => {
  const written = ["0.99996", "-1.23456e-9", "1200", "0.00012345", "1e30"].map((text) =>
    writeDecimal(readDecimal(on, text), 3),
  );
  expect(written).toEqual(["1", "-1.23e-9", "1200", "0.000123", "1e+30"]);
});
