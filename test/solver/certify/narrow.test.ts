import { expect, test } from "vitest";
import { encloseNarrow } from "../../../solver/certify/bound/narrow.ts";
import { Balls } from "../../../solver/numeric/intervals/balls.ts";
import { Dice } from "./generate.ts";
import { big, EXACT, holds } from "./oracle.ts";

test.each(["sin", "cos", "divide"] as const)("%s of a narrow ball holds the exact values at its ends", (kind) => {
  const dice = new Dice(3);
  for (let trial = 0; trial < 60; trial++) {
    const centre = trial % 2 === 0 ? (trial * Math.PI) / 4 : dice.between(-900, 900);
    const [radius, divisor] = [dice.size(-18, -6.1), dice.between(-9, 9)];
    const values = new Balls(3);
    values.set(0, centre, radius);
    values.set(1, divisor);
    expect(encloseNarrow(kind, values, 2, [0, 1])).toBe(true);
    for (const end of [big(centre).sub(big(radius)), big(centre).add(big(radius))])
      expect(holds(values.interval(2), EXACT[kind](end, big(divisor), big(0)))).toBe(true);
  }
});
