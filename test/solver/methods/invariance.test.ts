import { expect, test } from "vitest";
import { createRandom } from "../../../solver/numeric/random.ts";
import { accuracyFor, solved } from "../models.ts";

/**
 * Builds a problem around a chosen optimum. The constraint is a·(x − x*) less a square that vanishes at chosen
 * index points, and the objective's gradient at x* is minus a positive combination of the a's there.
 */
function plant(random, curved) {
  const size = 2 + Math.floor(4 * random());
  const draw = (length, each) => Array.from({ length }, (_, k) => each(k));
  const optimum = draw(size, () => 4 * random() - 2);
  const touches = draw(1 + Math.floor(2 * random()), (k) => 0.1 + 0.45 * k + 0.3 * random());
  const weights = touches.map(() => 0.5 + random());
  const cost = draw(size, (j) => -touches.reduce((sum, y, k) => sum + weights[k] * Math.cos(3 * j * y), 0));
  const value = 10 * random() - 5;
  const write = (x, domain) => {
    const away = optimum.map((best, j) => `(${x[j]} - (${best}))`);
    const bowl = curved ? away.map((each) => ` + cosh${each} - 1`).join("") : "";
    const slack = touches.map((y) => `(y - ${y})^2`).join("*");
    return `minimize ${value} + ${away.map((each, j) => `(${cost[j]})*${each}`).join(" + ")}${bowl}
      ${away.map((each, j) => `cos(${3 * j}*y)*${each}`).join(" + ")}${curved ? ` + y*${away[0]}^2` : ""} <= ${slack} for y in ${domain}`;
  };
  return { names: draw(size, (j) => `x${j}`), optimum, value, write };
}

const CHANGES = {
  nothing: () => ({}),
  "rescaling the variables": (random, names) => ({ scales: names.map(() => 10 ** (12 * random() - 6)) }),
  "shifting the variables": (random, names) => ({ shifts: names.map(() => 2000 * random() - 1000) }),
  "reordering the variables": (_, names) => ({ order: names.toReversed() }),
  "splitting the interval": (random) => ((cut) => ({ domain: `[0, ${cut}] or [${cut + 1e-9}, 1]` }))(random()),
};

test.each(
  Object.keys(CHANGES).flatMap((change) => [
    [change, "linear"],
    [change, "convex"],
  ]),
)("%s leaves the answer of a %s problem as it was planted", (change, structure) => {
  for (let seed = 1; seed <= 25; seed++) {
    const random = createRandom(seed);
    const { names, optimum, value, write } = plant(random, structure === "convex");
    const {
      scales = names.map(() => 1),
      shifts = names.map(() => 0),
      order = names,
      domain = "[0, 1]",
    } = CHANGES[change](random, names);
    const declarations = order.map((name) => `var ${name} start ${-shifts[names.indexOf(name)]}`).join("\n");
    const result = solved(
      `${declarations}\n${write(
        names.map((name, j) => `${scales[j]}*${name} + (${shifts[j]})`),
        domain,
      )}`,
    );
    expect(result, `seed ${seed}: ${result.message}`).toMatchObject({ status: "solved", structure });
    expect(Math.abs(result.objective - value), `seed ${seed}`).toBeLessThan(accuracyFor(value));
    // Rounding the cost can leave the linear problem without any bound, since its optima reach to infinity.
    if (structure === "linear") continue;
    expect(result.scope, `seed ${seed}`).toBe("global");
    names.forEach((name, j) => expect(scales[j] * result.variables[name] + shifts[j]).toBeCloseTo(optimum[j], 5));
  }
});
