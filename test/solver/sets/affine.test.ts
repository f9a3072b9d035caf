import { describe, expect, test } from "vitest";
import { checkProblem } from "../../../solver/language/index.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";
import { proveBelow } from "../certify/support.ts";

const N = 24;
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const falling = (a: number[]) => a.map(Math.abs).sort((p, q) => q - p);

/** The maximum over a ball in a box: the largest entries rest on the box, and the others share what is left of the radius. */
function overClippedBall(a: number[], side: number, radius: number): number {
  const sizes = falling(a);
  for (let held = 0; ; held++) {
    const step = Math.sqrt(radius ** 2 - held * side ** 2) / Math.hypot(...sizes.slice(held));
    if (step * sizes[held] <= side)
      return side * total(sizes.slice(0, held)) + step * Math.hypot(...sizes.slice(held)) ** 2;
  }
}

/** With differences d of neighbours, a·z is the sum of d times these. */
const tailSums = (a: number[]) => a.map((_, k) => total(a.slice(k)));
const STEPS = `[z[i] - if(i > 1, z[max(i - 1, 1)], 0) for i = 1:${N}]`;

/** Sets, with the maximum of a·z over each. */
const SETS: [string, (a: number[]) => number][] = [
  ["in [-1, 2]", (a) => total(a.map((entry) => Math.max(-entry, 2 * entry)))],
  ["where norm(z) <= 1.5", (a) => 1.5 * Math.hypot(...a)],
  ["where norm(z - 0.1, inf) <= 0.3", (a) => 0.1 * total(a) + 0.3 * total(falling(a))],
  ["where 3*norm(z, 1) <= 2", (a) => (2 / 3) * falling(a)[0]],
  ["in [-1, 1] where norm(z, 1) <= 2.5", (a) => total(falling(a).slice(0, 2)) + falling(a)[2] / 2],
  ["in [0, inf] where sum(z) <= 1", (a) => Math.max(0, ...a)],
  ["in [-0.3, 0.3] where norm(z) <= 1.2", (a) => overClippedBall(a, 0.3, 1.2)],
  [
    `where sum(i*(z[i] - 1)^2, i = 1:${N}) <= 2`,
    (a) => total(a) + Math.sqrt(2 * total(a.map((entry, k) => entry ** 2 / (k + 1)))),
  ],
  [`where norm(${STEPS}) <= 0.1`, (a) => 0.1 * Math.hypot(...tailSums(a))],
  [`where norm(${STEPS}, inf) <= 0.1`, (a) => 0.1 * total(falling(tailSums(a)))],
  [`where norm(${STEPS}, 1) <= 0.1`, (a) => 0.1 * falling(tailSums(a))[0]],
  [
    "where z'*z + sum(z)*(sum(z) + 0) - sum(z)^2/2 <= 1",
    (a) => Math.sqrt(Math.hypot(...a) ** 2 - total(a) ** 2 / (N + 2)),
  ],
  ["where norm(z) <= 1 and sum(z) <= 0", (a) => Math.hypot(...a.map((entry) => entry - Math.max(0, total(a) / N)))],
];

describe.each(SETS)("z %s", (set, maximumOf) => {
  const random = createRandom(set.length);
  const draw = () => Array.from({ length: N }, () => 2 * random() - 0.8);
  const quantifier = `for z[1:${N}] ${set}`;

  test("has its worst case proved, and no lower one", () => {
    for (const a of [draw(), draw()]) {
      const statement = `dot([${a}], z) ${quantifier}`;
      const above = proveBelow(statement, maximumOf(a)).feasibility;
      expect(above.verdict).toBe("proved");
      expect(above.bound).toBeGreaterThanOrEqual(-1e-13);
      expect(proveBelow(statement, maximumOf(a) - 1e-6).feasibility.verdict).toBe("violated");
    }
  });

  test.each([2, N])("gives a proved optimum in %i variables", (size) => {
    const a = draw();
    const text = `var x[1:${size}] in [-0.2, 0.2]
      minimize worst sum(x)/50 + dot([${a}] + [x[min(i, ${size})] for i = 1:${N}], z) ${quantifier}`;
    const objectiveAt = (x: number[]) =>
      total(x) / 50 + maximumOf(a.map((entry, k) => entry + x[Math.min(k, size - 1)]));
    const { status, objective, variables, certificate, structure } = solve({ text });
    expect([status, certificate.verdict]).toEqual(["solved", "proved"]);
    expect(structure).not.toBe("nonconvex");
    const x = variables.x as number[];
    expect(objective).toBeCloseTo(objectiveAt(x), 7);
    for (let trial = 0; trial < 200; trial++) {
      const other = x.map((value) => Math.max(-0.2, Math.min(0.2, value + (random() - 0.5) * 0.3 ** (trial % 8))));
      expect(objectiveAt(other)).toBeGreaterThanOrEqual(certificate.bound! - 1e-12);
    }
  });
});

test("verify finds the worst case of a point, and where it is", () => {
  const text = "var x[1:30] in [0, 1]\nmaximize worst dot(1 + z, x) for z[1:30] in [-1, 1] where norm(z, 1) <= 1.5";
  const x = Array.from({ length: 30 }, (_, k) => k / 29);
  const { objective, feasibility } = verify({ text, at: { x } });
  expect(objective).toBeCloseTo(15 - 1 - 14 / 29, 7);
  expect(feasibility.at!.index.slice(-3)).toEqual([0, -0.5, -1].map((value) => expect.closeTo(value, 6)));
});

test.each([
  ["a >= norm(z) for z[1:21] in [0, 1]", "linearly"],
  ["a >= sum(z) for z[1:21] in [0, 1] where norm(z) >= 1", "polytope"],
  ["a >= sum(z) for z[1:21] in [0, 1] where norm(z) <= a", "no variable moves"],
  ["minimize worst a*norm(z) for z[1:21] in [0, 1]", "limit of 20"],
  ["a >= sum(z) for z[1:1001] in [0, 1]", "limit of 1,000"],
])("%s is refused", (statement, reason) => {
  expect(checkProblem(`var a\n${statement}`).errors).toMatchObject([
    { line: 2, message: expect.stringContaining(reason) },
  ]);
});

test("a budget over 160 returns is solved through its sparse counterpart, and reported in the user's terms", () => {
  const text =
    "var x[1:160] in [0, 1]\nsum(x) == 1\nmaximize worst dot(1 + z, x) for z[1:160] in [-1, 1] where norm(z, 1) <= 4";
  const { status, objective, certificate, feasibility, constraints, diagnosis } = solve({ text });
  expect([status, certificate.verdict, feasibility.verdict]).toEqual(["solved", "proved", "proved"]);
  expect(objective).toBeCloseTo(1 - 4 / 160, 7);
  expect(constraints).toEqual(["line 2", "worst"]);
  expect(diagnosis!.active.find(({ label }) => label === "worst")!.index).toHaveLength(160);
});
