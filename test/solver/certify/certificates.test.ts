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
