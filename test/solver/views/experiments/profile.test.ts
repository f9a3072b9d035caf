import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { performanceProfile } from "../../../../solver/views/experiments/profile.ts";

const GOOD = { status: "solved", verdict: "proved", sense: "minimize", objective: 1, worst: 0 };
const trial = (problem, method, cost, changes = {}) => ({ ...GOOD, problem, method, cost, ...changes });
const scores = (...trials) => performanceProfile(trials, 1).methods.map((method) => method.scores[0]);
const besideGood = (changes) => scores(trial("p", "a", 10), trial("p", "b", 5, changes));

describe("performance profiles", () => {
  it("gives the share of problems solved within each ratio", () => {
    const costs = { p: [1, 2], q: [12, 3], r: [5, 5] };
    const trials = Object.entries(costs).flatMap(([name, [a, b]]) => [trial(name, "a", a), trial(name, "b", b)]);
    const { methods, reach } = performanceProfile([...trials, trial("s", "a", 7, { status: "stalled" })], 1);
    expect(reach).toBe(5);
    expect(methods[0].steps.map(Object.values)).toEqual([
      [1, 0.5],
      [4, 0.75],
      [5, 0.75],
    ]);
    expect(methods[1].steps.map(Object.values)).toEqual([
      [1, 0.5],
      [2, 0.75],
      [5, 0.75],
    ]);
    expect(methods.map((method) => method.scores[3])).toEqual([{ failure: "unsolved" }, { failure: "not run" }]);
  });

  it.each([
    [{ status: "limit" }, "unsolved"],
    [{ status: "error", verdict: null, objective: null }, "unsolved"],
    [{ verdict: "violated", objective: 0.5 }, "infeasible"],
    [{ worst: 1e-4, objective: 0.5 }, "infeasible"],
    [{ objective: 1 + 1.1e-6 }, "wrong"],
  ])("counts %o as %s, however quick", (changes, failure) => {
    expect(besideGood(changes)).toEqual([{ cost: 10, ratio: 1 }, { failure }]);
  });

  it("accepts an answer within the tolerance", () => {
    expect(besideGood({ objective: 1 + 1e-6 })).toEqual([
      { cost: 10, ratio: 2 },
      { cost: 5, ratio: 1 },
    ]);
  });

  it("takes the larger objective as better when maximising", () => {
    const sense = "maximize";
    const found = scores(trial("p", "a", 1, { sense }), trial("p", "b", 1, { sense, objective: 2 }));
    expect(found).toEqual([{ failure: "wrong" }, { cost: 1, ratio: 1 }]);
  });

  it("lets a proved point expose an answer, and a sampled one not", () => {
    expect(besideGood({ status: "stalled", objective: 0.5 })[0]).toEqual({ failure: "wrong" });
    expect(besideGood({ verdict: "sampled", objective: 0.5 })[0]).toEqual({ cost: 10, ratio: 2 });
  });

  it("takes the median of repeats, most of which must succeed, and passes over cancelled ones", () => {
    const [failed, cancelled] = ["stalled", "cancelled"].map((status) => trial("p", "a", 1, { status }));
    expect(scores(trial("p", "a", 2), trial("p", "a", 900), trial("p", "a", 4))[0].cost).toBe(4);
    expect(scores(trial("p", "a", 2), trial("p", "a", 3), failed)[0].cost).toBe(3);
    expect(scores(trial("p", "a", 2), failed, failed)[0]).toEqual({ failure: "unsolved" });
    expect(scores(trial("p", "a", 2), cancelled, cancelled)[0].cost).toBe(2);
  });

  it("does not divide by a cost of 0", () => {
    expect(scores(trial("p", "a", 0), trial("p", "b", 3)).map((score) => score.ratio)).toEqual([1, 3]);
  });

  it("agrees with the definition on random tables", () => {
    const row = fc.tuple(...Array(3).fill(fc.integer({ min: 1, max: 9 })));
    const property = fc.property(fc.array(row, { minLength: 1 }), (table) => {
      const trials = table.flatMap((costs, p) => costs.map((cost, m) => trial(`p${p}`, `m${m}`, cost)));
      performanceProfile(trials, 1).methods.forEach(({ steps }, m) => {
        for (const { ratio, share } of steps) {
          expect(share).toBe(table.filter((costs) => costs[m] / Math.min(...costs) <= ratio).length / table.length);
        }
      });
    });
    fc.assert(property, { seed: 1 });
  });
});
