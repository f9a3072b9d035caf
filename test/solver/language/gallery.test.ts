import { expect, test } from "vitest";
import { solve } from "../../../solver/solve.ts";
import { EXAMPLE_FILES, problemsIn, readText } from "./support.ts";

const readJson = (path) => JSON.parse(readText(path));
const examples = problemsIn("examples");
const expected = { ...readJson("test/problems/expected.json"), ...readJson("test/problems/gallery-expected.json") };

test("the gallery lists every example once, field by field", () => {
  const gallery = readJson("examples/gallery.json");
  expect(gallery.map(({ file }) => file).toSorted()).toEqual(examples.map(([name]) => `${name}.sip`).toSorted());
  const fields = gallery.map(({ group }) => group).filter((group, k, all) => group !== all[k - 1]);
  expect(fields).toEqual([...new Set(fields)]);
  expect(new Set(gallery.map(({ title }) => title)).size).toBe(gallery.length);
});

// The references are closed forms, published optima, or the answers of SciPy, SCIP and Sollya to models that were written apart from these texts.
test.each(examples)("%s is solved to its reference value", (name, text) => {
  const { status, message, objective, feasibility } = solve({ text, files: EXAMPLE_FILES });
  expect(status, message).toBe("solved");
  const { objective: reference, atMost } = expected[name];
  if (atMost !== undefined) expect(objective).toBeLessThanOrEqual(atMost);
  else expect(Math.abs(objective - reference)).toBeLessThan(1e-6 * Math.abs(reference) + 2e-8);
  expect(feasibility.worst).toBeLessThan(2e-8);
});
