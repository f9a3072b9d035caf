import { describe, expect, it } from "vitest";
import { qualify } from "../../../solver/diagnose/qualification.ts";
import { solve } from "../../../solver/solve.ts";
import { problemText, taskOf } from "../methods/penalty-input.ts";

/** The finding at a point, with every constraint's highest peaks taken as active. */
function qualifyAt(text, at) {
  const { model, searches } = taskOf(text);
  const x = Float64Array.from(at);
  const points = searches.flatMap((search, piece) => {
    const peaks = search.find(x);
    return peaks
      .filter(({ value }) => value >= peaks[0].value - 1e-9)
      .map((peak) => ({ ...peak, piece, multiplier: 0 }));
  });
  return qualify(model, x, points);
}

const DISCS = "var a, b\nminimize b\n(a - 1)^2 + b^2*y <= 1 for y in [0, 1]\n(a + 1)^2 + b^2*y <= 1 for y in [0, 1]";
const WITHOUT_SLATER_POINT = {
  "a square that must be 0": "var a start 1\nminimize a\na^2*y <= 0 for y in [0.5, 1]",
  "a square that must be 0, far from the origin": "var a\nminimize a\n(a - 100)^2*y <= 0 for y in [0.5, 1]",
  "two discs that touch": DISCS,
  "a linear constraint whose peak moves": "var a start 1\nminimize a\n2*a*y - y^2 <= 0 for y in [-1, 1]",
  "a disc that touches a bound": "var a in [1, 2]\nvar b\nminimize b\na^2 + b^2*y <= 1 for y in [0, 1]",
  "a band that is exactly wide enough": "var a, b\nminimize a\nabs(y^2 - a - b*y) <= 0.125 for y in [0, 1]",
  "a constraint that is 0 at one index whatever x is": "var a\nmaximize a\na*y <= sin(y) for y in [0, 1]",
};
const HEALTHY = {
  "a linear equality": problemText("robust-portfolio"),
  "a nonlinear equality": "var a, b start 1\nminimize a + 2*b\na^2 + b^2 == 5\nb*y >= -1 for y in [0, 1]",
  "an equality stated twice": "var a, b\nminimize a\na + b == 1\n2*a + 2*b == 2\nb*y <= 3 for y in [0, 1]",
  "an equality stated as two inequalities": "var a, b\nminimize a\n1 <= a + b <= 1\nb*y <= 3 for y in [0, 1]",
  "a fixed variable": "var a\nvar b in [2, 2]\nmaximize a\na*y <= b for y in [0, 1]",
  "a small disc": "var a, b\nminimize a\na^2 + b^2*y <= 1e-6 for y in [0, 1]",
  "awkward units": problemText("badly-scaled"),
  "a ball and a half-space": problemText("enclosing-ball"),
  "an ill-conditioned basis": problemText("monotone-fit"),
};

describe("the constraint qualification", { timeout: 30_000 }, () => {
  describe.each(["auto", "smoothing"])("after %s", (method) => {
    const diagnose = (text) => solve({ text, method, options: { "proof.timeLimit": 0 } }).diagnosis.qualification;

    it.each(Object.entries(WITHOUT_SLATER_POINT))("fails for %s", (_, text) => {
      expect(diagnose(text)).toEqual({
        emfcq: false,
        ennamcq: false,
        direction: null,
        explanation: expect.stringContaining("Multipliers may not exist"),
      });
    });

    it.each(Object.entries(HEALTHY))("holds for %s", (_, text) => {
      expect(diagnose(text)).toMatchObject({ emfcq: true, ennamcq: true });
    });
  });

  it("finds the paper's direction for Example 4.1", () => {
    const { direction, explanation } = qualifyAt(problemText("paper-1-chebyshev"), [-0.028004798, 4, -4, 0.028004798]);
    expect(direction).toEqual([0, 0, 0, 1]);
    expect(explanation).toContain("Raising x[4]");
  });

  it.each([1e-9, 1, 1e9])("finds a direction where no single variable will do, in units of %d", (unit) => {
    const { direction } = qualifyAt(
      `var a, b\n${unit}*a*(1 - 3*y) + b*(3*y - 2) + y^2 - y <= 0 for y in [0, 1]`,
      [0, 0],
    );
    const [a, b] = [unit * direction[0], direction[1]];
    expect(Math.max(a - 2 * b, b - 2 * a)).toBeLessThan(0);
  });

  it("gives a direction that keeps equalities and leaves active bounds", () => {
    const { direction } = qualifyAt(
      "var a, b\nvar c in [0, 1]\na + b + c == 0\n(a + c)*y <= 0 for y in [1, 2]",
      [0, 0, 0],
    );
    const [a, b, c] = direction;
    expect([a + b + c, a + c < 0, c > 0]).toEqual([expect.closeTo(0, 12), true, true]);
  });

  it.each([0, 1e-8, 1e-4])("fails %d from where two discs touch", (b) => {
    expect(qualifyAt(DISCS, [0, b]).emfcq).toBe(false);
  });

  it.each([
    ["a^2 + b^2 == 1\n(a - 2)^2 + b^2 == 1", [1, 1e-5]],
    ["a^2 == 0", [-5e-5, 0]],
    ["a^2 + b^2 == 1\na >= 1", [1, 0]],
  ])("fails for the equalities %j", (constraints, at) => {
    expect(qualifyAt(`var a, b\n${constraints}`, at)).toMatchObject({
      emfcq: false,
      explanation: expect.stringContaining("depends on"),
    });
  });

  it("extends to infeasible points", () => {
    expect(qualifyAt("var a\na^2*y <= 1 for y in [0, 1]", [5])).toMatchObject({ ennamcq: true, direction: [-1] });
    expect(qualifyAt(problemText("infeasible"), [-0.125, 1])).toMatchObject({
      ennamcq: false,
      explanation: expect.stringContaining("No small move reduces the violation"),
    });
  });

  it("holds where the constraints are slack", () => {
    expect(qualifyAt("var a\na^2*y <= 1 for y in [0, 1]", [0])).toMatchObject({ emfcq: true, direction: null });
  });
});
