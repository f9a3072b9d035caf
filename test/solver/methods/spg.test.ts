import { describe, expect, it } from "vitest";
import { spg } from "../../../solver/methods/paper/spg.ts";
import { PAPER_EXAMPLES } from "../../../solver/views/report/paper.ts";
import { problemText, run } from "./penalty-input.ts";

const textOf = ({ file }) => problemText(file.replace(".sip", ""));

describe("spg", () => {
  it.each(PAPER_EXAMPLES)("comes within 3e-3 of the optimum of Example $example", { timeout: 60_000 }, (example) => {
    const { objective, worst } = run(spg, textOf(example), { iterationLimit: 9 });
    expect(Math.abs(objective - example.optimum)).toBeLessThan(3e-3);
    expect(worst).toBeLessThan(1e-6);
  });

  it.each([
    ["paper-3-watson-6", 4.9218],
    ["paper-4-watson-2", 0.55279],
    ["paper-5-watson-14", 1.5],
  ])("has the γ of a stationary point of G on %s", { timeout: 60_000 }, (name, mu) => {
    const rows = run(spg, problemText(name), { iterationLimit: 10 }).iterations.slice(-2);
    expect(rows.map(({ rho }) => rho)).toEqual([1e10, 1e11]);
    for (const { rho, lambda, gamma } of rows) {
      const theory = -(lambda[0] - 2 * mu) / (2 * Math.sqrt(rho * mu * (lambda[0] - mu)));
      expect(gamma[0] / theory).toBeCloseTo(1, 1);
    }
  });

  it("takes the first step that (3.15) allows", () => {
    // G = 10a², so a step α passes when 1 − 10α ≥ σ₁.
    const options = { "spg.beta": 0.7, "spg.sigma1": 0.5, "spg.sigma2": 0.5, iterationLimit: 1 };
    const [first] = run(spg, "var a start 1\nminimize 10*a^2", options).iterations;
    expect(first).toMatchObject({ innerSteps: 1, x: [expect.closeTo(1 - 20 * 0.7 ** 9, 14)] });
  });

  it("raises ρ in every iteration, and the λ of just those constraints that fail (3.18)", () => {
    const text = "var a, b\nminimize 1000*(a - 2)^2 + (b - 2)^2\na*y <= 1 for y in [0, 1]\nb*y <= 1 for y in [0, 1]";
    const { iterations } = run(spg, text, {
      "spg.rhoGrowth": 20,
      "spg.lambdaGrowth": 3,
      iterationLimit: 8,
      "spg.innerLimit": 200,
    });
    iterations.slice(1).forEach(({ rho, lambda }, k) => {
      const before = iterations[k];
      expect(rho).toBe(20 * before.rho);
      expect(lambda).toEqual(before.lambda.map((entry, j) => (before.gamma[j] > 0 ? 3 * entry : entry)));
    });
    expect(iterations.at(-1).lambda[0]).toBeGreaterThan(4000);
  });

  it("keeps every iterate in X", () => {
    const text = "var a, b start 3\nmaximize a + 3*b\na^2 + b^2 <= 1\nb <= 0.8\na*y <= 2 for y in [0, 1]";
    const { iterations, objective } = run(spg, text);
    for (const { x } of iterations) expect(Math.max(Math.hypot(...x) - 1, x[1] - 0.8)).toBeLessThan(1e-14);
    expect(objective).toBeCloseTo(3, 9);
  });

  it("backs off from where the model is undefined", () => {
    const { ending, x } = run(spg, "var a start 5\nminimize 50*a - log(a)\nlog(a + y) <= 9 for y in [0, 1]");
    expect(ending).toBe("converged");
    expect(x[0]).toBeCloseTo(0.02, 7);
  });

  it("tells infeasible and unbounded problems", () => {
    expect(run(spg, problemText("infeasible"), { "spg.innerLimit": 100 })).toMatchObject({
      ending: "infeasible",
      worst: expect.closeTo(0.025, 7),
    });
    expect(run(spg, problemText("unbounded"), { "spg.innerLimit": 100 }).ending).toBe("unbounded");
  });

  it("stops when it is told to", () => {
    let asked = 0;
    const proposal = run(spg, problemText("paper-1-chebyshev"), {}, () => (++asked > 500 ? "cancelled" : null));
    expect(proposal.ending).toBe("cancelled");
    expect(asked).toBeLessThan(510);
  });
});
