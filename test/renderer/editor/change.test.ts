import fc from "fast-check";
import { expect, test } from "vitest";
import { smallestChange } from "../../../renderer/editor/change.ts";

test("the change turns any text into any other", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\n") });
  const property = fc.property(text, text, (before, after) => {
    const { from, to, insert } = smallestChange(before, after);
    return from <= to && before.slice(0, from) + insert + before.slice(to) === after;
  });
  fc.assert(property, { seed: 1 });
});

test("it touches only what differs", () => {
  expect(smallestChange("param c = 1.5\nvar x", "param c = 2\nvar x")).toEqual({ from: 10, to: 13, insert: "2" });
});
