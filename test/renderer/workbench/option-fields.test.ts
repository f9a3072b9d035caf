import { expect, test } from "vitest";
import { fieldsOf, optionsOf, readFields } from "../../../renderer/workbench/option-fields.ts";
import { METHOD_NAMES, OPTION_NAMES, resolveOptions } from "../../../solver/model/options.ts";

test("every option is in some method's form, and its default reads back", () => {
  const defaults = resolveOptions();
  const readings = METHOD_NAMES.map((method) => readFields(fieldsOf(defaults), method));
  expect(Object.assign({}, ...readings.map(({ options }) => options))).toEqual(defaults);
  expect(new Set(METHOD_NAMES.flatMap(optionsOf))).toEqual(new Set(OPTION_NAMES));
});

test("numbers are read as people type them, and blank fields are left out", () => {
  const fields = { tolerance: " 1e−6 ", starts: "2^4", seed: " ", strict: "false" };
  expect(readFields(fields, "auto")).toEqual({ options: { tolerance: 1e-6, starts: 16, strict: false }, faults: {} });
});

test("what is out of range or could be misread is a fault of its own field", () => {
  const { options, faults } = readFields({ tolerance: "0,5", starts: "2.5", seed: "7" }, "auto");
  expect(options).toEqual({ seed: 7 });
  expect(faults.starts).toMatch(/whole number from 1/);
  expect(faults.tolerance).toMatch(/0\.5/);
});

test("a field that the method hides neither acts nor blocks", () => {
  expect(readFields({ "spg.beta": "nonsense", "grid.points": "11" }, "exchange")).toEqual({ options: {}, faults: {} });
});
