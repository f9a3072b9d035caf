import { expect, test } from "vitest";
import { countRuns } from "../../../db/records.ts";
import { shardPositions } from "../../../main/workbench/sweeps/claim.ts";
import { planSweep, runAt } from "../../../main/workbench/sweeps/plan.ts";
import { readAxisValues } from "../../../main/workbench/sweeps/values.ts";

test.each([
  ["1, 2,5", [1, 2, 5]],
  ["1:3", [1, 2, 3]],
  ["1:0.5:3", [1, 1.5, 2, 2.5, 3]],
  ["-0.3:0.1:0.3", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
  ["3:−1:1.5", [3, 2]],
  ["0:pi/2:pi", [0, Math.PI / 2, Math.PI]],
  ["1e-12:1e-12:3e-12", [1e-12, 2e-12, 3e-12]],
  ["log:1e-3:1e3:7", [1e-3, 1e-2, 0.1, 1, 10, 100, 1000]],
  ["log:2:32:5", [2, 4, 8, 16, 32]],
  ["0, 5:7, max(8, 9)", [0, 5, 6, 7, 9]],
  [
    "[1, 2], [3, 4]",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["true,False", [true, false]],
])("the values %s", (text, values) => expect(readAxisValues(text)).toEqual(values));

test.each([
  ["", /missing/],
  ["1,,2", /missing/],
  ["1,000", /misread/],
  ["1:0:3", /step/],
  ["3:1", /empty/],
  ["1:0,5:3", /empty/],
  ["1:2:3:4", /no range/],
  ["log:0:1:5", /above 0/],
  ["log:1:10", /count/],
  ["abc", /cannot be read/],
  ["0:1e-300:1", /limit of 100,000/],
  ["log:1:2:1e12", /limit of 100,000/],
  ["1:60000,1:60000", /limit of 100,000/],
])("the values '%s' are refused", (text, message) => expect(() => readAxisValues(text)).toThrow(message));

const problems = [
  { name: "p", text: "P" },
  { name: "q", text: "Q" },
];
const axis = (name: string, values: string, kind: "parameter" | "option" = "parameter") => ({ kind, name, values });

test("positions go through every combination, the last axis fastest", () => {
  const vary = [axis("__proto__", "1:3"), axis("seed", "7,8", "option")];
  const plan = planSweep({ problems, methods: ["spg", "grid"], vary, parameters: { k: 0 } });
  const sweep = { id: "s", name: "", kind: "sweep", createdAt: "", plan } as const;
  const found = Array.from({ length: countRuns(plan) }, (_, position) => runAt(sweep, position).request);
  const expected = ["P", "Q"].flatMap((text) =>
    ["spg", "grid"].flatMap((method) =>
      [1, 2, 3].flatMap((value) => [7, 8].map((seed) => `${text} ${method} {"k":0,"__proto__":${value}} ${seed}`)),
    ),
  );
  expect(
    found.map(
      ({ text, method, parameters, options }) => `${text} ${method} ${JSON.stringify(parameters)} ${options?.seed}`,
    ),
  ).toEqual(expected);
});

test.each([
  [[axis("a", "1:400"), axis("b", "1:400")], /320,000 runs, past the limit of 100,000/],
  [[axis("a", "1"), axis("a", "2")], /twice/],
  [[axis("a", "true")], /cannot be true/],
  [[axis("starts", "1,0", "option")], /starts must be/],
  [[axis("speed", "1", "option")], /no option "speed"/],
])("a bad plan is refused (%#)", (vary, message) => expect(() => planSweep({ problems, vary })).toThrow(message));

test("shards cover every position once", () => {
  for (const [total, count] of [
    [10, 3],
    [2, 5],
    [6, 1],
  ]) {
    const positions = Array.from({ length: count }, (_, at) => shardPositions(total, { number: at + 1, count })).flat();
    expect(positions.sort((a, b) => a - b)).toEqual([...Array(total).keys()]);
  }
});
