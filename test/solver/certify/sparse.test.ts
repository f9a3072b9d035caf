import { expect, test } from "vitest";
import { boundSparse } from "../../../solver/certify/sparse/bound.ts";
import { proveMany } from "../../../solver/certify/sparse/feasibility.ts";
import { readProblem } from "../../../solver/language/read.ts";
import { findFamilies } from "../../../solver/model/sparse/families.ts";
import { SparseProgram } from "../../../solver/model/sparse/program.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { SparseSolver } from "../../../solver/subsolve/sparse.ts";
import { GOAL } from "./support.ts";

const never = () => false;
const goOn = () => undefined;

/** Whole numbers throughout, so that the optimum is exact. Some active rows have no multiplier. */
function planted(seed) {
  const random = createRandom(seed);
  const whole = (most) => Math.round((2 * random() - 1) * most);
  const size = 12;
  const best = Array.from({ length: size }, () => whole(9));
  const units = best.map(() => 2 ** whole(20));
  const cost = best.map(() => 0);
  const rows = Array.from({ length: 4 * size }, (_, i) => {
    const columns = [i % size, (i + 1 + Math.floor(3 * random())) % size];
    const entries = [(i < 2 * size ? 1 : -1) * (4 + Math.abs(whole(3))), whole(3)];
    const slack = random() < 0.5 ? 0 : 1 + Math.abs(whole(5));
    const multiplier = slack > 0 ? 0 : Math.abs(whole(2));
    columns.forEach((j, k) => (cost[j] -= multiplier * entries[k]));
    const limit =
      entries[0] * best[columns[0]] + entries[1] * best[columns[1]] + slack + (multiplier === 0 && i % 2 ? 1 : 0);
    return `${columns.map((j, k) => `(${entries[k] * units[j]})*x[${j}]`).join(" + ")} <= ${limit}`;
  });
  const text = `var x[0:${size - 1}] ; minimize ${cost.map((each, j) => `(${each * units[j]})*x[${j}]`).join(" + ")} ; ${rows.join(" ; ")}`;
  return { text, optimum: cost.reduce((sum, each, j) => sum + each * best[j], 0) };
}

test("no multipliers, however wrong, give a bound above a planted optimum, and good ones give a close bound", () => {
  let close = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { text, optimum } = planted(seed);
    const program = new SparseProgram(readProblem(text), goOn);
    const { x, multipliers } = new SparseSolver(program, () => 0, "interior").solve(
      { gap: () => 1e-7, excess: 1e-10 },
      never,
    );
    const random = createRandom(seed);
    for (const noise of [0, 1e-12, 1e-6, 1e-2, 3]) {
      const shaken = (values) => values.map((value) => value * (1 + noise * (random() - 0.5)));
      const bound = boundSparse(program, {
        x: shaken(x),
        multipliers: shaken(multipliers),
        width: 1e-6,
        mustStop: never,
      });
      expect(bound, text).toBeLessThanOrEqual(optimum);
      if (noise === 0 && bound > optimum - 1e-5) close++;
    }
  }
  expect(close).toBeGreaterThanOrEqual(36);
});

test("a cost that is unbounded by one rounding gets no bound", () => {
  const program = new SparseProgram(readProblem("var a, b ; minimize a + 1.0000000000000002*b ; a + b >= 1"), goOn);
  const hints = { x: Float64Array.of(0.5, 0.5), multipliers: Float64Array.of(1), width: 1, mustStop: never };
  expect(boundSparse(program, hints)).toBe(-Infinity);
});

test("the proof of a family finds the one member that is violated, by however little", () => {
  const problem = readProblem("var x[1:60] ; x[i] >= i*sin(y + i/100) for i = 1:60, y in [0, 2 + i]");
  const families = findFamilies(problem, goOn);
  expect(families.length).toBeLessThan(5);
  const heights = Float64Array.from(problem.names, (_, j) => j + 1);
  expect(proveMany(problem, families, heights, GOAL).feasibility.verdict).toBe("proved");
  for (const member of [0, 17, 59]) {
    const { feasibility } = proveMany(problem, families, heights.with(member, member + 1 - 2e-8), GOAL);
    expect(feasibility).toMatchObject({ verdict: "violated", at: { constraint: member } });
  }
});
