import { describe, expect, it } from "vitest";
import {
  blankForm,
  describePlan,
  formOf,
  requestOf,
  whatIsMissing,
} from "../../../renderer/experiments/sweeps/form.ts";
import { heatMaps, linePlot } from "../../../renderer/experiments/sweeps/plot.ts";

const plan = {
  problems: [{ name: "p", text: "…" }],
  methods: ["spg"],
  axes: [{ kind: "option", name: "spg.eta", values: [5e6, 0.1 + 0.2] }],
  parameters: { w: [1, 2] },
  options: { strict: true },
};

describe("the sweep form", () => {
  it("copies a plan exactly, fixed settings included", () => {
    expect(requestOf(formOf(plan), plan.problems).vary).toEqual([
      { kind: "option", name: "spg.eta", values: "5e6, 0.30000000000000004" },
      { kind: "parameter", name: "w", values: "[1, 2]" },
      { kind: "option", name: "strict", values: "true" },
    ]);
  });

  it.each([
    [{ problems: [] }, "Choose a problem."],
    [{ methods: [] }, "Choose a method."],
    [{ rows: [{ target: "parameter c", values: " " }] }, "Give values for c."],
    [{ rows: [{ target: "", values: "1:3" }] }, "Choose what to vary."],
    [{}, null],
  ])("says what %j lacks", (fields, missing) => {
    expect(whatIsMissing({ ...blankForm(["library 1"]), ...fields })).toBe(missing);
  });

  it("sums a plan up by the ends of its long lists", () => {
    const axes = [{ kind: "parameter", name: "n", values: [...Array(100).keys()] }];
    expect(describePlan({ ...plan, axes, options: {} })).toBe("p · spg · n = 0, 1, 2, 3, …, 98, 99 · w = [1, 2]");
  });
});

describe("a sweep's plots", () => {
  const names = ["n", "method"];
  const observations = ["spg", "grid"].flatMap((method, m) =>
    [1, 2, 3].map((n) => ({ levels: [n, method], value: n + 10 * m })),
  );

  it("joins numbers by lines, and leaves categories apart", () => {
    const [byNumber, byMethod] = [0, 1].map((along) => linePlot(observations, names, along, "f"));
    expect(byNumber.series[1]).toEqual({ label: "grid", x: [1, 2, 3], y: [11, 12, 13], style: "line-points" });
    expect(byMethod.series[0]).toEqual({ label: "n = 1", x: [0, 1], y: [1, 11], style: "points" });
  });

  it("lays a heat map out row by row", () => {
    expect(heatMaps(observations, names, [0, 1])[0].heat).toMatchObject({
      columns: 3,
      rows: 2,
      values: [1, 2, 3, 11, 12, 13],
    });
  });
});
