import { describe, expect, test } from "vitest";
import { checkProblem, formatError, InputError, readProblem } from "../../../solver/language/index.ts";
import { PREAMBLE, REFUSALS } from "./refusals.ts";
import { readText } from "./support.ts";

const errorsOf = (text) => checkProblem(text).errors;
const placesOf = (text) => errorsOf(text).map(({ line, column }) => [line, column]);

test.each(REFUSALS)("refuses %j with one error", (statement, underlined, words) => {
  const text = PREAMBLE + statement;
  const errors = errorsOf(text);
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  expect(text.slice(errors[0].from, errors[0].to)).toBe(underlined);
});

const samples = Object.entries(JSON.parse(readText("test/problems/typed/expected.json")));
test.each(samples.filter(([name]) => name.startsWith("bad-")))("refuses the sample %s", (name, { line, mentions }) => {
  const errors = errorsOf(readText(`test/problems/typed/${name}.sip`));
  expect(errors).toMatchObject([{ line }]);
  for (const word of mentions) expect(errors[0].message).toContain(word);
});

describe("several errors", () => {
  test("come at once, in the order of the text", () => {
    const text =
      "var x[1:2]\nx[3] <= 1\nminimize (x[1]\nsin x[1] <= p + q\np + q + p <= y for y in [0, 1]\noption seed = -1";
    expect(placesOf(text)).toEqual([
      [2, 1],
      [3, 10],
      [4, 1],
      [5, 1],
      [5, 5],
      [6, 1],
    ]);
  });

  test.each([
    "param n = 0,5\nvar x[1:n]\nminimize x[1] + n",
    "param n = 1/0\nvar x[1:n]\nlet p(y) = x[1]*y\np(y) <= 1 for y in [0, 1]",
    "var a, b in [0, 1\nminimize a + b\na <= b",
    "var a b\nminimize a + b",
    "var a\nlet p(y) = a*(y\nminimize p(1)\np(y) <= 1 for y in [0, 1]",
    "var x[1:2]\nlet p(i) = x[i]\np(3) <= 1\np(4) <= 1",
  ])("do not follow from one: %j", (text) => {
    expect(errorsOf(text)).toHaveLength(1);
  });

  test("stop at a hundred", () => {
    expect(errorsOf(`var x\n${"x <= nothing\n".repeat(5000)}`)).toHaveLength(100);
  });

  test("are carried by an InputError", () => {
    expect(() => readProblem("var x\nx <= y\nx <= z")).toThrow(InputError);
    expect(() => readProblem("var x\nx <= y\nx <= z")).toThrow(/^2:6: .*\n3:6: /);
  });
});

describe("a place", () => {
  test.each(["\n", "\r\n", "\r", "\u2028"])("is counted in lines that end in %j", (end) => {
    expect(placesOf(["# note", "", "var x", "x <= oops"].join(end))).toEqual([[4, 6]]);
  });

  test("is in the user's characters, not in their plain forms", () => {
    expect(placesOf("var x\n𝑥² ≤ ½·oops")).toEqual([[2, 8]]);
    expect(placesOf("\uFEFFvar 1")).toEqual([[1, 5]]);
  });

  test("is shown under its line, with tabs kept", () => {
    const text = "var x\r\n\t𝑥 ≤ oops # why\r\n";
    const [error] = errorsOf(text);
    expect(formatError("a.sip", text, error)).toBe(`a.sip:2:6: ${error.message}\n\t𝑥 ≤ oops # why\n\t    ^^^^`);
  });

  test("in a very long line is shown with its surroundings, and without control characters", () => {
    const text = `var x\nminimize ${"x + ".repeat(9999)}\x1b[31m${" + x".repeat(9999)}]`;
    const shown = formatError("a.sip", text, errorsOf(text)[0]);
    expect(shown.length).toBeLessThan(600);
    expect(shown).not.toContain("\x1b");
  });
});

test.each(["", "# only a note\n", "param n = 1"])("%j has no variables", (text) => {
  expect(errorsOf(text)).toMatchObject([{ line: 1, column: 1, message: expect.stringContaining("no variables") }]);
});
