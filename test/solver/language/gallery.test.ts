import { expect, test } from "vitest";
import { solve } from "../../../solver/solve.ts";
import { problemsIn, readText } from "./support.ts";

const readJson = (path) => JSON.parse(readText(path));
const examples = problemsIn("examples");
const expected = { ...readJson("test/problems/expected.json"), ...readJson("test/problems/gallery-expected.json") };

test("the gallery lists every example once, those of the paper first", () => {
  const gallery = readJson("examples/gallery.json");
  expect(gallery.map(({ file }) => file).toSorted()).toEqual(examples.map(([name]) => `${name}.sip`).toSorted());
  expect(gallery.slice(0, 5).map(({ file }) => file.slice(0, 7))).toEqual([1, 2, 3, 4, 5].map((n) => `paper-${n}`));
  expect(new Set(gallery.map(({ title }) => title)).size).toBe(gallery.length);
});

// The references are closed forms, or SciPy's answers to models that were written apart from these texts.
test.each(examples)("%s is solved to its reference value", (name, text) => {
  const { status, message, objective, feasibility } = solve({ text });
  expect(status, message).toBe("solved");
  expect(Math.abs(objective - expected[name].objective)).toBeLessThan(1e-6 * Math.abs(expected[name].objective) + 2e-8);
  expect(feasibility.worst).toBeLessThan(2e-8);
});
