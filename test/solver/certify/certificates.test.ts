import { describe, expect, test } from "vitest";
import { solved } from "../models.ts";
import { conflict, OPTIMA, ray } from "./planted.ts";

const SEEDS = Array.from({ length: 25 }, (_, k) => k + 1);
const options = { "proof.timeLimit": 1 };

/** Solves each seed's problem, checks it, and gives the share that was proved. */
function shareProved(draw, check) {
  const proved = SEEDS.filter((seed) => {
    const { text, optimum } = draw(seed);
    const result = solved(text, { options });
    const note = `seed ${seed}: ${text}\n${result.status} ${result.objective} ${JSON.stringify(result.certificate)} ${result.message}`;
    expect(result.scope === "global", note).toBe(result.certificate.verdict === "proved");
    check(result, optimum, note);
    return result.scope === "global";
  });
  return proved.length / SEEDS.length;
}

describe("with a planted optimum, no bound passes it and no status is false", () => {
  test.each(Object.entries(OPTIMA))("%s", (name, draw) => {
    const share = shareProved(draw, ({ status, objective, sense, certificate }, optimum, note) => {
      const sign = sense === "minimize" ? 1 : -1;
      expect.soft(["solved", "stalled"], note).toContain(status);
      if (certificate.bound !== null)
        expect(sign * (certificate.bound - optimum), note).toBeLessThanOrEqual(1e-15 * Math.abs(optimum));
      if (status === "solved")
        expect.soft(Math.abs(objective - optimum), note).toBeLessThanOrEqual(2e-6 * (Math.abs(optimum) + 0.01));
      if (certificate.worstCase === "proved") expect(objective, note).toBeGreaterThanOrEqual(optimum);
    });
    expect(share).toBeGreaterThanOrEqual(name === "tangency" ? 0.5 : 0.9);
  });
});

test("a planted conflict is found, and proved", () => {
  const check = ({ status }, _, note) => expect.soft(["infeasible", "stalled"], note).toContain(status);
  expect(shareProved((seed) => ({ text: conflict(seed) }), check)).toBeGreaterThanOrEqual(0.8);
});

test("a planted ray is found, and proved", () => {
  const check = ({ status, certificate }, _, note) => {
    expect.soft(["unbounded", "stalled"], note).toContain(status);
    expect(certificate.bound, note).toBeNull();
  };
  expect(shareProved((seed) => ({ text: ray(seed) }), check)).toBeGreaterThanOrEqual(0.8);
});

test.each([10, 40])("a minimax spline of %i pieces, most of which the optimum leaves free, is proved", (pieces) => {
  const spline = `var c[1:${pieces + 3}] ; let s(t) = bspline(c, 3, linspace(0, 10, ${pieces + 1}), t)`;
  const result = solved(`${spline} ; minimize worst abs(s(t) - sin(t)*exp(-t/5)) for t in [0, 10]`, {
    method: "exchange",
  });
  expect(result).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
});

describe("a constraint that is 0 at an index point, whatever the variables", () => {
  test.each([
    ["a*y + b*y^2 >= 0 for y in [0, 1]", 0],
    ["a*y + b*y^2 >= 0 for y in [0, inf]", 0],
    ["a*(2 - y) + b*(y - 2)^2 >= sin(2 - y) for y in [0, 2]", 1],
    ["a*y + b*y^2 >= exp(3*y) - 1 for y in [-1, 1]", 3],
    ["a*y^2 + b*y^4 >= 1 - cos(y) for y in [-1, 1]", 0.5],
    ["sin(a*y) + b*y^2 >= tan(y) for y in [0, 1]", 1],
  ])("%s has its exact optimum", (constraint, optimum) => {
    const result = solved(`var a, b ; minimize a ; ${constraint}`);
    expect(result).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
    expect(result.objective).toBeCloseTo(optimum, 7);
  });

  test("is blamed for a conflict that only its slope shows", () => {
    const result = solved("var a, b ; minimize b ; rise: a*y + b*y^2 >= 0 for y in [0, 1] ; cap: a <= -0.001");
    expect(result).toMatchObject({ status: "infeasible", conflict: ["rise", "cap"], scope: "global" });
  });

  test("asks nothing of a slope that it does not have", () => {
    const { certificate } = solved("var a, b in [-5, 5] ; minimize a ; a*y + b*y^2 >= -abs(y) for y in [0, 1]");
    expect(certificate.bound).toBeLessThanOrEqual(-1);
  });
});
