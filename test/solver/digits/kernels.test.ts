/** The kernels of many digits and the proof's quotients, beside exact arithmetic. */
import { expect, test } from "vitest";
import { quotientOf } from "../../../solver/certify/fit/taylor.ts";
import { Simplex } from "../../../solver/methods/digits/simplex.ts";
import { Arithmetic, ball, exactly, negate, ONE, ZERO } from "../../../solver/numeric/digits/ball.ts";
import { reduceLattice } from "../../../solver/numeric/digits/lattice.ts";
import { Packing } from "../../../solver/numeric/digits/packing.ts";
import { createRandom } from "../../../solver/numeric/random.ts";

const random = createRandom(7);
const times = <Value>(length: number, make: (k: number) => Value) => Array.from({ length }, (_, k) => make(k));
const whole = (bits: number) =>
  BigInt(`0b1${times(bits - 1, () => Math.round(random())).join("")}`) * (random() < 0.5 ? 1n : -1n);
const EXACT = new Arithmetic(1000);

test.each([96, 127, 160, 333])("at %i bits, a product that all but cancels keeps what is left", (bits) => {
  const packing = new Packing(new Arithmetic(bits));
  for (let trial = 0; trial < 50; trial++) {
    const [row, vector] = times(2, () => times(6, () => ball(whole(bits), Math.floor(80 * random()) - bits - 40, 0)));
    const sum = EXACT.dot(row, vector);
    const head = new Arithmetic(bits - 60).round(sum.mantissa, sum.exponent);
    const [product] = packing.products([[...row, negate(head)]], [[...vector, ONE]]);
    expect(product / EXACT.difference(sum, head)).toBeCloseTo(1, 6);
    const back = packing.unpack(packing.pack(row), row.length);
    expect(back.map((entry, j) => EXACT.difference(entry, row[j]))).toEqual(row.map(() => 0));
  }
});

test("the simplex method levels a line through three points to all its digits, and finds a conflict", () => {
  const on = new Arithmetic(300);
  const simplex = new Simplex<null>(new Packing(on), [ZERO, ZERO], ZERO);
  const rowOf = (...form: number[]) => ({ form: form.map(exactly), origin: null });
  const rows = [0, 1, 3].flatMap((x) => [1, -1].map((sign) => rowOf(sign, sign * x, -1, -sign * x ** 4)));
  expect(simplex.solve([...rows, rowOf(0, 7, 0, -150)], () => false)).toBe("optimal");
  // With the slope held to 150/7, the errors at 1 and 3 differ by 80 − 300/7.
  expect(Math.abs(on.difference(on.times(simplex.level, 7), exactly(130)))).toBeLessThan(2 ** -270);
  expect(simplex.solve([rowOf(0, 7, 0, -150), rowOf(0, -1, 0, 22)], () => false)).toBe("infeasible");
});

test("lattice reduction finds a planted relation among long numbers, and cancels a lattice point", () => {
  const relation = [3n, -1n, 4n, 1n, -5n, 9n, 2n];
  const numbers = relation.map(() => whole(200));
  numbers.push(-numbers.reduce((sum, number, k) => sum + number * relation[k], 0n));
  const vectors = numbers.map((number, k) => [number, ...numbers.map((_, j) => (j === k ? 1n : 0n))]);
  const offset = vectors[0].map((entry, i) => 2n * entry - 7n * vectors[3][i]);
  const { recipes, cancelling } = reduceLattice(vectors, offset, 210, () => false);
  expect(recipes[0].map((count) => count * recipes[0][7])).toEqual([...relation, 1n]);
  expect(cancelling).toEqual([-2n, 0n, 0n, 7n, 0n, 0n, 0n, 0n]);
});

test("a quotient's remainder covers its error, and is infinite across a pole", () => {
  const valueAt = (terms: readonly number[], u: number) => terms.reduceRight((sum, term) => sum * u + term, 0);
  for (let trial = 0; trial < 100; trial++) {
    const a = { coefficients: times(5, () => random() - 0.5), remainder: 1e-9 * random() };
    const b = { coefficients: times(4, (k) => (k === 0 ? -1.3 : 0.8 * random() - 0.4)), remainder: 1e-9 * random() };
    const { coefficients, remainder } = quotientOf(a, b, -1, 1, 1e-12);
    const errors = times(41, (k) => k / 20 - 1).flatMap((u) =>
      [1, -1].map((sign) => {
        const truth = (valueAt(a.coefficients, u) + sign * a.remainder) / (valueAt(b.coefficients, u) + b.remainder);
        return Math.abs(truth - valueAt(coefficients, u));
      }),
    );
    expect([Math.max(...errors) <= remainder, remainder < 1]).toEqual([true, true]);
  }
  const [one, line] = [[1], [0.5, 1]].map((coefficients) => ({ coefficients, remainder: 0 }));
  expect(quotientOf(one, line, -1, 1, 1e-12).remainder).toBe(Infinity);
});
