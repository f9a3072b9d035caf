import { describe, expect, test } from "vitest";
import { Expressions } from "../../../solver/certify/expressions/expressions.ts";
import { workspaceOf } from "../../../solver/certify/expressions/workspace.ts";
import { Graph } from "../../../solver/expression/graph.ts";
import { OPERATORS } from "../../../solver/expression/operators/index.ts";
import { between, exactly, isDefined, ZERO } from "../../../solver/numeric/intervals/interval.ts";
import { BASIC_ERROR } from "../../../solver/numeric/intervals/library.ts";
import { Dice, OPERATOR_NAMES, ORDERS } from "./generate.ts";
import { big, EXACT, holds } from "./oracle.ts";

/** Decimal arithmetic is slow, or gives up, where these have huge arguments. */
const BOUNDED: Record<string, number> = {
  sin: 9,
  cos: 9,
  tan: 9,
  exp: 3,
  sinh: 3,
  cosh: 3,
  tanh: 3,
  power: 3,
  chebyshev: 0.2,
  expm1: 3,
  erfc: 1.5,
  gamma: 2,
  lgamma: 2,
  polygamma: 2,
  sinc: 1,
  besselj: 1.5,
};

describe.each(OPERATOR_NAMES)("%s", (operator) => {
  const dice = new Dice(OPERATOR_NAMES.indexOf(operator));
  const wild = () => {
    const end = dice.pick([-1, 1]) * dice.size(dice.pick([-322, -3]), BOUNDED[operator] ?? dice.pick([3, 307]));
    return between(end, end + Math.abs(end) * dice.pick([0, 1e-15, 1e-3, 3]));
  };
  const draw = () => {
    const args = [0, 1, 2].map(() =>
      dice.next() < 0.4 ? wild() : dice.next() < 0.3 ? exactly(dice.number()) : dice.side(1),
    );
    if (operator === "chebyshev")
      return [args[0], exactly(dice.pick([0, 1, 2, 5, 33, 120])), exactly(dice.pick([0, 0, 1, 3]))];
    if (operator in ORDERS) return args.with(1, exactly(dice.pick(ORDERS[operator]!)));
    return operator === "power" && dice.next() < 0.5
      ? args.with(1, exactly(dice.pick([-3, -2, 0, 2, 3, 8, 0.5])))
      : args;
  };

  const inKernels = (args) => {
    const graph = new Graph();
    const indices = OPERATORS[operator].partials.map((_, axis) =>
      axis > 0 && (operator === "chebyshev" || operator in ORDERS) ? graph.constant(args[axis].low) : graph.index(axis),
    );
    return new Expressions(graph, new Float64Array(0)).enclose(graph.apply(operator, ...indices), args);
  };

  test("the enclosure, by the record and by the kernels, holds the exact value, and is undefined wherever that is", () => {
    let checked = 0;
    for (let trial = 0; trial < (operator.includes("gamma") ? 80 : 150); trial++) {
      const args = draw();
      const range = OPERATORS[operator].enclose(args[0], args[1], args[2]);
      const own = inKernels(args);
      if (!isDefined(range) && !isDefined(own)) continue;
      for (const share of [0, 1, dice.next()]) {
        const [a, b, c] = args.map(({ low, high }, k) => {
          const t = k === 0 ? share : dice.pick([0, 1, dice.next()]);
          return t === 1 ? big(high) : t === 0 ? big(low) : big(high).sub(big(low)).mul(t).add(big(low));
        });
        const exact = EXACT[operator](a, b, c);
        expect(holds(range, exact) && holds(own, exact), JSON.stringify({ args, range, own, at: [a, b, c] })).toBe(
          true,
        );
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(operator === "acosh" ? 30 : 100);
  });

  test("the enclosure of a point is narrow", () => {
    const [b, c] =
      operator === "chebyshev" || operator in ORDERS
        ? [exactly(operator === "chebyshev" ? 9 : 1), ZERO]
        : [exactly(0.7), exactly(0.2)];
    const { low, high } = OPERATORS[operator].enclose(exactly(operator === "acosh" ? 1.3 : 0.3), b, c);
    expect(high - low).toBeLessThan(operator === "gamma" ? 3e-13 : 1e-13);
  });
});

test("erf is as accurate as its enclosure assumes, up to where it rounds to 1", () => {
  for (let a = 0.01; a < 6.5; a += 0.0173)
    expect(holds(OPERATORS.erf.enclose(exactly(a), ZERO, ZERO), EXACT.erf(big(a), big(0), big(0)))).toBe(true);
});

test("the kernels' own cosines and sines are as accurate as a long series assumes", () => {
  const dice = new Dice(3);
  const workspace = workspaceOf(new Expressions(new Graph(), new Float64Array(0)));
  const out = workspace.put([0, 0, 0, 0]);
  for (let trial = 0; trial < 600; trial++) {
    // Next to the ends of the eighths of a turn the series is worst, and next to the quarters the reduction.
    const eighths = (Math.round(dice.size(0, 6)) * Math.PI) / 4;
    const angle = dice.pick([-1, 1]) * dice.pick([eighths, eighths + dice.between(-0.1, 0.1), dice.size(-20, 12)]);
    workspace.kernels.cosinesAt(angle, out);
    const [cosine, sine] = [big(angle).cos(), big(angle).sin()];
    const shift = Math.abs(angle) * (Math.abs(angle) > 1e6 ? 2 ** -53 : 2 ** -80);
    [cosine, sine, sine.neg(), cosine].forEach((exact, k) => {
      const value = workspace.view(out, 4)[k];
      expect(exact.sub(big(value)).abs().toNumber(), `${angle}`).toBeLessThanOrEqual(
        BASIC_ERROR * Math.abs(value) + shift,
      );
    });
  }
});

test("exact results stay exact, so that an argument can touch the edge of a domain", () => {
  const square = OPERATORS.power.enclose(OPERATORS.divide.enclose(between(-3, 3), exactly(3), ZERO), exactly(2), ZERO);
  expect(OPERATORS.sqrt.enclose(OPERATORS.subtract.enclose(exactly(1), square, ZERO), ZERO, ZERO).high).toBe(1);
});

test("an enclosure without bounds stays defined", () => {
  const huge = OPERATORS.exp.enclose(between(800, 900), ZERO, ZERO);
  expect(huge).toEqual(between(1e308, Infinity));
  expect(OPERATORS.divide.enclose(exactly(1), huge, ZERO).high).toBeLessThan(1e-307);
  expect(OPERATORS.sin.enclose(huge, ZERO, ZERO)).toEqual(between(-1, 1));
});
