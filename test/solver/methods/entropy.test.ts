import { erf } from "mathjs/number";
import { describe, expect, it } from "vitest";
import { FINE, WORKING } from "../../../solver/methods/paper/entropy/bump.ts";
import { sumInto } from "../../../solver/methods/paper/entropy/integral.ts";
import { Entropy } from "../../../solver/methods/paper/entropy/entropy.ts";
import { taskOf } from "./penalty-input.ts";

const { PI, log, sqrt, exp, expm1 } = Math;
const RHOS = [1, 10, 100, 1e3, 1e4, 1e6, 1e8, 1e10, 1e12, 1e16, 1e20, 1e35];

function integralOf(constraint, rho, at = [0, 0], accuracy = FINE) {
  const { model, searches } = taskOf(`var a, b\n${constraint}`);
  const pieces = model.pieces.map((piece, position) => ({ position, piece, search: searches[position] }));
  const entropy = new Entropy(model.problem.graph, pieces, accuracy);
  const x = Float64Array.from(at);
  entropy.calibrate(x);
  return entropy.at(x, rho);
}

function hessianOf(integral) {
  const hessian = new Float64Array(4);
  integral.addMeanHessian(1, hessian);
  integral.listCovariance(1, sumInto(hessian), sumInto(hessian));
  return hessian;
}

/** ∫ exp(−ρt²) over [from, to], and ∫ exp(−ρt) over [0, length]. */
const bell = (rho, from, to) => (sqrt(PI / rho) * (erf(to * sqrt(rho)) - erf(from * sqrt(rho)))) / 2;
const decay = (rho, length = 1) => -expm1(-rho * length) / rho;

/** Each has V = 0 at a = 0, and gives ∫ exp(ρg) with the number of digits that are asked of it. */
const CLOSED_FORMS = {
  "a peak inside": ["a - (y - 0.3)^2 <= 0 for y in [0, 1]", (rho) => bell(rho, -0.3, 0.7), 7],
  "a peak at an end": ["a + y - 1 <= 0 for y in [0, 1]", decay, 7],
  "a level peak at an end": ["a - y^2 <= 0 for y in [0, 1]", (rho) => bell(rho, 0, 1), 7],
  "equal peaks at both ends": [
    "a + abs(y) - 1 <= 0 for y in [0, 1] or [-1, -0.5]",
    (rho) => decay(rho) + decay(rho, 0.5) + exp(-rho) * decay(rho) + exp(-1.5 * rho) * decay(rho, 0.5),
    7,
  ],
  "equal peaks inside": ["a - (abs(y) - 0.5)^2 <= 0 for y in [-1, 1]", (rho) => 2 * bell(rho, -0.5, 0.5), 6],
  "a corner": ["a - abs(y) <= 0 for y in [-0.25, 1]", (rho) => decay(rho) + decay(rho, 0.25), 4],
  "a flat g": ["a + 0*y <= 0 for y in [1, 4]", () => 3, 9],
  "a cut interval": ["a + y - 0.5 <= 0 for y in [0, 1] where y^2 <= 0.25", (rho) => decay(rho, 0.5), 7],
  "a peak inside a square": [
    "a - (u - 0.3)^2 - 4*(v - 0.6)^2 <= 0 for u in [0, 1], v in [0, 1]",
    (rho) => bell(rho, -0.3, 0.7) * bell(4 * rho, -0.6, 0.4),
    7,
  ],
  "a peak on an edge": [
    "a - (u - 0.3)^2 - v <= 0 for u in [0, 1], v in [0, 2]",
    (rho) => bell(rho, -0.3, 0.7) * decay(rho, 2),
    7,
  ],
  "a peak in a corner": ["a - u - 3*v <= 0 for u in [0, 1], v in [0, 1]", (rho) => decay(rho) * decay(3 * rho), 7],
  "a union of rectangles": [
    "a - u^2 - v <= 0 for u in [-1, 1] or [2, 3], v in [0, 1]",
    (rho) => (bell(rho, -1, 1) + bell(rho, 2, 3)) * decay(rho),
    7,
  ],
  "a flat square": ["a + 0*u*v <= 0 for u in [0, 2], v in [0, 3]", () => 6, 9],
  "the centre of a disc": [
    "a - u^2 - v^2 <= 0 for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1",
    (rho) => PI * decay(rho),
    4,
  ],
  "a box of five indices": [
    "a - sum(z[i]^2, i = 1:3) - z[4] - 2*z[5] - 3 <= 0 for z[1:5] in [-1, 1]",
    (rho) => bell(rho, -1, 1) ** 3 * decay(rho, 2) * decay(2 * rho, 2),
    7,
  ],
};

describe("the entropy integral", () => {
  it.each(Object.entries(CLOSED_FORMS))("matches the closed form for %s", (_, [constraint, exact, digits]) => {
    for (const rho of RHOS) {
      const integral = integralOf(constraint, rho);
      expect(Math.abs(integral.value - log(exact(rho)) / rho), `γ at ρ = ${rho}`).toBeLessThan(
        10 ** -digits / rho + 2e-15,
      );
      // Past this, ρ times the rounding of g limits the digits of the integral, though not those of γ.
      if (rho <= 1e8) expect(Math.abs(rho * integral.gap - log(exact(rho))), `ρ = ${rho}`).toBeLessThan(10 ** -digits);
      expect(integral.gradient[0]).toBeCloseTo(1, 12);
    }
  });

  it("keeps the digits of γ − V when they are far below those of V", () => {
    expect(1e35 * integralOf("a - (y - 0.3)^2 <= 0 for y in [0, 1]", 1e35, [5, 0]).gap).toBeCloseTo(
      log(PI / 1e35) / 2,
      7,
    );
    expect(1e35 * integralOf("a + y <= 0 for y in [0, 1]", 1e35, [5, 0]).gap).toBeCloseTo(-log(1e35), 7);
  });

  it("follows a ridge across a square", () => {
    for (const rho of [1, 1e3, 1e6, 1e12]) {
      const integral = integralOf("a - (u - v)^2 <= 0 for u in [0, 1], v in [0, 1]", rho);
      expect(rho * integral.gap).toBeCloseTo(log(bell(rho, -1, 1) - decay(rho)), 4);
    }
  });

  it("takes in the curvature of a disc's edge", () => {
    // 2π I₁(ρ) exp(−ρ) / ρ, by the Bessel function's expansion.
    for (const rho of [1e3, 1e6, 1e10, 1e35]) {
      const integral = integralOf("a + 0.6*u + 0.8*v <= 1 for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1", rho);
      expect(rho * integral.gap).toBeCloseTo(log((sqrt(2 * PI) / rho ** 1.5) * (1 - 3 / (8 * rho))), 4);
    }
  });

  it("shares the gradient among many equal ripples, however large ρ is", () => {
    for (const rho of [1e4, 1e12, 1e35]) {
      const integral = integralOf("a + b*y + sin(100*pi*y) <= 0 for y in [0, 1]", rho);
      expect(integral.shares).toHaveLength(50);
      expect(integral.gradient[1]).toBeCloseTo(0.5 - 1 / 200, 6);
    }
  });

  it("has the gradient and Hessian of V where one peak moves with x", () => {
    // V = a²/4 + b², at y = a/2.
    for (const rho of [1e3, 1e8, 1e35]) {
      const integral = integralOf("a*y - y^2 + b^2 <= 0 for y in [-1, 1]", rho, [0.5, 3]);
      expect([...integral.gradient, ...hessianOf(integral)]).toEqual(
        [0.25, 6, 0.5, 0, 0, 2].map((entry) => expect.closeTo(entry, 6)),
      );
    }
  });

  it.each([
    "sin(3*a*y) + b*cos(5*y) <= 0 for y in [0, 2]",
    "abs(exp(a*y) - b - y) <= 0 for y in [0, 1] or [2, 2.5]",
    "sin(a*u + v) + b^2*u*v <= 0 for u in [0, 2], v in [-1, 1]",
    "a*u^2 + exp(b*v) <= 0 for u in [0, 1], v in [0, 1] where u + 2*v <= 1",
  ])("has derivatives that match differences for %s", (constraint) => {
    for (const rho of [1, 30, 1e3]) {
      const [at, step] = [[0.7, 0.4], 1e-4];
      const integral = integralOf(constraint, rho, at);
      const hessian = hessianOf(integral);
      for (const i of [0, 1]) {
        const [above, below] = [step, -step].map((move) => integralOf(constraint, rho, at.with(i, at[i] + move)));
        expect(integral.gradient[i]).toBeCloseTo((above.value - below.value) / (2 * step), 4);
        for (const j of [0, 1])
          expect(hessian[2 * i + j]).toBeCloseTo((above.gradient[j] - below.gradient[j]) / (2 * step), 2);
      }
    }
  });

  it("is within a hundredth of 1/ρ at the methods' working accuracy", () => {
    for (const [name, [constraint, exact]] of Object.entries(CLOSED_FORMS)) {
      for (const rho of [1, 100, 1e4, 1e8]) {
        expect(
          Math.abs(rho * integralOf(constraint, rho, [0, 0], WORKING).gap - log(exact(rho))),
          `${name}, ρ = ${rho}`,
        ).toBeLessThan(0.01);
      }
    }
  });

  it("counts a range that is a single point", () => {
    expect(integralOf("a + y <= 0 for y in [0, 1] or [2, 2]", 1).value).toBeCloseTo(log(expm1(1) + exp(2)), 8);
  });

  it("is g itself for a finite constraint", () => {
    expect(integralOf("a*b <= 1", 100, [2, 3]).value).toBe(5);
  });

  it("is null where g is undefined", () => {
    expect(integralOf("log(a + y) <= 0 for y in [0, 1]", 100, [-0.5, 0])).toBeNull();
  });
});
