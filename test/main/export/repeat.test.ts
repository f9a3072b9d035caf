import { expect, test } from "vitest";
import { ProblemFiles, sweepCommand } from "../../../main/export/pdf/reports/repeat.ts";

test("a sweep's command tells an option from a parameter of the same name", () => {
  const plan = {
    problems: [{ name: "p", text: "param seed = 1" }],
    methods: ["spg"],
    axes: [
      { kind: "parameter", name: "seed", values: [1, 2] },
      { kind: "option", name: "seed", values: [3, 4] },
      { kind: "option", name: "spg.rho0", values: [10] },
    ],
    parameters: {},
    options: {},
  } as const;
  expect(sweepCommand(plan, new ProblemFiles())).toEqual([
    "forall sweep p.sip --method spg --vary seed=1,2 --vary option.seed=3,4 --vary spg.rho0=10",
  ]);
});
