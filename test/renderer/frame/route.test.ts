import fc from "fast-check";
import { expect, test } from "vitest";
import { formatRoute, parseRoute, VIEWS } from "../../../renderer/frame/route.ts";

test("any route comes back from its address", () => {
  const id = fc.string({ unit: "grapheme" });
  const routes = fc.record(
    { view: fc.constantFrom(...VIEWS), id, problem: id, runs: fc.array(id, { minLength: 1 }) },
    { requiredKeys: ["view"] },
  );
  fc.assert(
    fc.property(routes, (route) => void expect(parseRoute(formatRoute(route))).toEqual(route)),
    { seed: 1 },
  );
});

test.each(["", "#", "#nowhere", "#constructor?%"])("the address %j leads to the workbench", (hash) => {
  expect(parseRoute(hash).view).toBe("workbench");
});
