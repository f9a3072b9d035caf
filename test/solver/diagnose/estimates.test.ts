import { describe, expect, it } from "vitest";
import { estimate } from "../../../solver/methods/paper/estimates/estimates.ts";
import { smoothing } from "../../../solver/methods/paper/smoothing.ts";
import { PAPER_EXAMPLES } from "../../../solver/views/report/paper.ts";
import { problemText, run } from "../methods/penalty-input.ts";

/** The estimates after ten outer iterations, which is at the paper's ρ = 1e11. */
function estimatesOf(text, options = {}) {
  const proposal = run(smoothing, text, { iterationLimit: 10, ...options });
  const estimates = estimate(proposal.input, proposal.x, proposal.smoothing);
  const offsets = Object.fromEntries(
    (estimates?.brackets ?? []).map(({ source, low, high }) => [
      source,
      [low - proposal.objective, high - proposal.objective],
    ]),
  );
  return { ...proposal, estimates, offsets };
}

const matrix = (rows, digits) => rows.map((row) => row.map((entry) => expect.closeTo(entry, digits)));

describe("the paper's estimates", () => {
  it("reproduces Example 4.4", () => {
    const { estimates, offsets, objective } = estimatesOf(problemText("paper-4-watson-2"), { "spg.lambda0": 1000 });
    expect(objective).toBeCloseTo(0.194503, 6);
    expect(estimates.constraints[0]).toMatchObject({ lambda: 1000, mu: expect.closeTo(0.5528, 4) });
    expect(estimates.lagrangian).toEqual({
      holds: true,
      smallestEigenvalue: expect.closeTo(2 / 3, 4),
      hessian: matrix(
        [
          [0.6667, 0],
          [0, 0.8944],
        ],
        4,
      ),
    });
    expect(offsets["Theorem 3.3"]).toEqual([expect.closeTo(-3.714e-5, 7), expect.closeTo(1.242e-6, 9)]);
  });

  it("reproduces Example 4.5", () => {
    const { estimates, offsets } = estimatesOf(problemText("paper-5-watson-14"));
    expect(estimates).toMatchObject({ rho: 1e11, constraints: [{ lambda: 100, mu: expect.closeTo(1.5, 4) }] });
    expect(estimates.penalty).toMatchObject({ holds: true, smallestEigenvalue: expect.closeTo(1.5, 4) });
    expect(estimates.penalty.hessian[0][0] / 227_152).toBeCloseTo(1, 2);
    expect(offsets["Theorem 3.4"]).toEqual([expect.closeTo(-6.32e-4, 5), expect.closeTo(6.936e-7, 10)]);
  });

  it.each(PAPER_EXAMPLES)(
    "keeps γ − V within Proposition 3.2, and brackets the optimum, on Example $example",
    ({ file, optimum }) => {
      for (const iterationLimit of [6, 500]) {
        const { estimates } = estimatesOf(problemText(file.replace(".sip", "")), { iterationLimit });
        for (const { gap, gapLow, gapHigh } of estimates.constraints)
          expect([gapLow <= gap, gap < gapHigh, gapHigh]).toEqual([true, true, 0]);
        const { low, high } = estimates.brackets.find(({ source }) => source === "Theorem 3.4");
        // The optimum is known to nine decimals.
        expect([low < optimum + 5e-9, optimum - 5e-9 < high]).toEqual([true, true]);
      }
    },
  );

  it("uses (3.2) and (3.28) where g is flat", () => {
    const { estimates, offsets } = estimatesOf("var a\nminimize a^2 - 4*a\na + 0*y <= 1 for y in [0, 3]");
    const [{ gap, gapLow, gapHigh }] = estimates.constraints;
    expect([gapLow, 1e11 * gap, 1e11 * gapHigh]).toEqual([
      0,
      expect.closeTo(Math.log(3), 6),
      expect.closeTo(Math.log(3), 6),
    ]);
    expect(offsets["Theorem 3.4"][1]).toBeCloseTo(0, 12);
  });

  it("gives no lower bound on the gap for two indices, and brackets a maximum in the user's sense", () => {
    const { estimates } = estimatesOf("var a\nmaximize a\na*u*v <= 2 for u in [0, 1], v in [0, 1]");
    expect(estimates.constraints[0].gapLow).toBeNull();
    expect(estimates.brackets).toHaveLength(3);
    for (const { low, high } of estimates.brackets) expect([low < 2 + 1e-12, 2 < high]).toEqual([true, true]);
  });

  it("withholds Theorem 3.3 where the Lagrangian curves downwards", () => {
    const { estimates, offsets } = estimatesOf("var a start 0.5\nminimize -a^2\na*y <= 1 for y in [0, 1]");
    expect(estimates.lagrangian).toMatchObject({ holds: false, smallestEigenvalue: expect.closeTo(-2, 6) });
    expect(Object.keys(offsets)).toEqual(["Proposition 3.3", "Theorem 3.4"]);
  });

  it("judges curvature only along the directions that X allows", () => {
    const { estimates } = estimatesOf("var a, b, unused\nminimize -a*b\na + b == 2\na*y <= 5 for y in [0, 1]");
    expect(estimates.lagrangian).toMatchObject({ holds: true, smallestEigenvalue: expect.closeTo(1, 4) });
  });

  it("gives no bracket far from a minimum of G, and nothing where nothing is smoothed", () => {
    const { input, smoothing: state } = estimatesOf(problemText("paper-5-watson-14"));
    expect(estimate(input, input.start, state).brackets).toEqual([]);
    expect(estimatesOf("var a in [0, 1]\nminimize a").estimates).toBeUndefined();
  });
});
