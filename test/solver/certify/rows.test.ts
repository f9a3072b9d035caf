// Enclosures and minorants of sums over rows, against arithmetic in 60 digits.
import { all, create } from "mathjs";
import { expect, test } from "vitest";
import { Reduced } from "../../../solver/drive/rows/reduced.ts";
import { readProblem } from "../../../solver/language/read.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { readings } from "../long-data.ts";

const { bignumber: big } = create(all, { number: "BigNumber", precision: 60 });
const exact = (value) => big(value.toPrecision(60));
const files = { "readings.csv": readings(1100) };
const rows = files["readings.csv"]
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number).map(exact));
const START = 'data D = csv("readings.csv")\nvar a, b, c\nlet r = a*D.t.*D.t/3 + b*D.t + (c + 1e6) - 1e6 - D.level\n';

const residual = ([a, b, c], [t, level]) => a.times(t).times(t).div(3).plus(b.times(t)).plus(c).minus(level);
const SUMS = {
  "sum(r.^2 ./ D.decay)": (r, row) => r.times(r).div(row[2]),
  "sum(D.decay.*abs(r))": (r, row) => r.abs().times(row[2]),
  "sum(max(0.7*r, -0.3*r))": (r) => r.times(exact(r.isNegative() ? -0.3 : 0.7)),
};

function reducedOf(objective) {
  const problem = readProblem(`${START}minimize ${objective}`, {}, { files });
  return new Reduced(problem, problem.rows, 1e-6);
}

test.each(Object.entries(SUMS))("%s is enclosed, and lies above its minorant", (objective, term) => {
  const reduced = reducedOf(objective);
  const truthAt = (x) => rows.reduce((sum, row) => sum.plus(term(residual(Array.from(x, exact), row), row)), big(0));
  const random = createRandom(3);
  const centre = Float64Array.of(-0.1, 1, -3);
  reduced.terms[0].centreAt(centre, 0);
  reduced.terms[0].centreAt(centre, 0);
  let below = null;
  for (let k = 0; k < 20 && below === null; k++)
    below = reduced.terms[0].centreAt(centre, 0) && reduced.terms[0].below(true);
  for (const distance of [0, 1e-12, 1e-6, 1e-2, 1, 1e8]) {
    const x = centre.map((value) => value + distance * (random() - 0.5));
    const [truth, [{ low, high }]] = [truthAt(x), reduced.enclose(x).values()];
    expect(exact(low).lte(truth) && truth.lte(exact(high))).toBe(true);
    expect(high - low).toBeLessThan(1e-8 * high);
    const minorant = reduced.rangeOf(below, x, new Map()).low;
    expect(exact(minorant).lte(truth)).toBe(true);
    if (distance === 0) expect(minorant / high).toBeGreaterThan(0.99);
  }
});

test("a maximum is enclosed through functions and quotients", () => {
  const x = Float64Array.of(0.01, -0.3, 0.2);
  const [{ low, high }] = reducedOf("max(exp(r)./(2 + c*c))").enclose(x).values();
  const [, , c] = Array.from(x, exact);
  const values = rows.map((row) => residual(Array.from(x, exact), row).exp().div(c.times(c).plus(2)));
  const truth = values.reduce((most, value) => (value.gt(most) ? value : most));
  expect(exact(low).lte(truth) && truth.lte(exact(high))).toBe(true);
  expect(high - low).toBeLessThan(1e-8 * high);
});
