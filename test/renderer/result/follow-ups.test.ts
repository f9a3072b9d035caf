import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { searchGlobally, searchLonger, stayLocal } from "../../../renderer/result/follow-ups.ts";
import { solve } from "../../../solver/solve.ts";

const problem = (name: string) => readFileSync(`test/problems/${name}.sip`, "utf8");
const text = problem("global/watson-2");
const GLOBAL = (3 - Math.sqrt(5)) / 2 - 3 / 16;

test.each(["exchange", "smoothing"] as const)("a local optimum by %s is improved and proved", (method) => {
  const request = { text, method };
  const local = solve(request);
  expect([local.status, local.scope]).toEqual(["solved", "local"]);
  const next = searchGlobally(request, local)!;
  const global = solve(next);
  expect(global.certificate?.verdict).toBe("proved");
  expect(global.objective).toBeCloseTo(GLOBAL, 4);
  expect([searchGlobally(next, global), searchLonger(next, global)]).toEqual([null, null]);
});

test("the optimum from the start can be chosen, even where the text asks for a global search", () => {
  const request = { text: `${text}\noption global = true` };
  const best = solve(request);
  const chosen = solve(stayLocal(request, best)!);
  expect(best.fromStart!.objective).toBeGreaterThan(GLOBAL + 1);
  expect(chosen.objective).toBeCloseTo(best.fromStart!.objective, 6);
  expect([chosen.status, chosen.feasibility.verdict]).toEqual(["solved", "proved"]);
  expect(stayLocal(request, chosen)).toBeNull();
});

test("a search that the clock ended goes on from its best point", () => {
  const request = { text: problem("discrete/knapsack") };
  const result = solve(request);
  expect(searchLonger(request, result)).toBeNull();
  expect(searchLonger(request, { ...result, status: "limit" })).toMatchObject({
    start: result.variables,
    options: { timeLimit: 600 },
  });
});
