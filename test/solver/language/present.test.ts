import katex from "katex";
import { describe, expect, test } from "vitest";
import { FUNCTIONS } from "../../../solver/language/builtins.ts";
import { InputError, outlineProblem, printProblem, typesetProblem } from "../../../solver/language/index.ts";
import { problemsIn, readText } from "./support.ts";

const render = (text) =>
  typesetProblem(text).map(({ lead, tex, condition }) =>
    katex.renderToString(`${lead} ${tex} ${condition}`, { strict: false }),
  );
const compact = (tex) =>
  tex.replace(/\\right\)\}/g, ")").replace(/\\mathopen\{\}\\mathclose\{|\\left|\\right|\\[,;]|\s/g, "");

describe("printing", () => {
  test("gives the plain form", () => {
    expect(printProblem(readText("test/problems/typed/pasted-from-pdf.sip"))).toBe(
      "var x1, x2 start -1\nminimize x1^2/3 + x1/2 + x2^2\n(1 - x1^2*y^2)^2 - x1*y^2 - x2^2 + x2 <= 0 for y in [0, 1]\n",
    );
  });

  test("refuses a text with errors, of which it would drop a part", () => {
    expect(() => printProblem("var x\nx <= (")).toThrow(InputError);
  });
});

describe("typesetting", () => {
  test.each([
    ["-a*b/2*x1", "-\\frac{ab}{2}x_{1}"],
    ["(a + b)/(a - b)/2", "\\frac{\\frac{a+b}{a-b}}{2}"],
    ["2*3*a*-b - -a", "2\\cdot3a(-b)-(-a)"],
    ["(-a)^(b + 1) + 1e-3^a", "(-a)^{b+1}+(10^{-3})^{a}"],
    ["sum(c[i] + 1, i = 1:2)*a", "(\\sum_{i=1}^{2}(c_{i}+1))a"],
    ["diff(diff(a^3, a), a)", "\\frac{\\partial^{2}}{\\partiala^{2}}a^{3}"],
    ["lambda_max*factorial(1 + 2)", "{\\lambda}_{\\mathit{max}}(1+2)!"],
    ["2*gain*a", "2\\mathit{gain}\\cdota"],
  ])("%s keeps its meaning", (expression, expected) => {
    expect(compact(typesetProblem(`var a, b, x1, c[1:2], lambda_max, gain\nminimize ${expression}`)[0].tex)).toBe(
      expected,
    );
  });

  test("puts the rows in the order of a paper, and passes over errors and options", () => {
    const rows = typesetProblem(
      "param n = 1\nvar a\nlet r = a\ntop: a <= y for y in [0, n]\na <=\nmaximize worst a*y for y in [0, 1]\noption seed = 1",
    );
    expect(rows.map(({ lead, line }) => [lead, line])).toEqual(
      Object.entries({ maximize: 6, "subject to": 4, over: 2, where: 3, given: 1 }).map(([lead, line]) => [
        `\\text{${lead}}`,
        line,
      ]),
    );
    expect(compact(rows[0].tex)).toBe("\\min_{\\substack{y\\in[0,1]}}ay");
    expect([rows[1].label, compact(rows[1].condition)]).toEqual(["top", "\\forally\\in[0,n]"]);
  });

  test.each(problemsIn("examples"))("KaTeX accepts %s", (_, text) => {
    expect(render(text).length).toBeGreaterThan(1);
  });

  test("KaTeX accepts every function, and any name", () => {
    const argumentsOf = (name, count) => (name === "integral" ? "a*t, t in [0, 1]" : Array(count).fill("a"));
    const calls = [...FUNCTIONS].map(([name, { fewest }]) => `${name}(${argumentsOf(name, fewest)})^2 <= 1`);
    const names = [
      "__proto__",
      "input",
      "a_",
      "_1",
      "x1_2",
      "a_b_c",
      "größe",
      "ρ",
      "长度",
      "e\u0301\u0327",
      "ℓ",
      "href",
    ];
    const arrays = names.map((name) => `var ${name}[1:3]\n${name}[1]^2 <= 1`);
    for (const call of calls) expect(render(`var a\n${call}`)).toHaveLength(2);
    expect(render(arrays.join("\n"))).toHaveLength(2 * names.length);
  });

  test("leaves out the middle of what is too long to read", () => {
    const rows = typesetProblem(`var a\nminimize a${" + a".repeat(5000)}\n${"a <= 1\n".repeat(5000)}`);
    expect(JSON.stringify(rows).length).toBeLessThan(20_000);
    expect(rows.at(-2).tex).toBe("\\text{and 4940 more}");
  });
});

test("the outline has the names, and what a slider needs", () => {
  const text =
    "param n = 2 # terms\nparam m = 2*n\nparam gain = −3\nparam w = [1]\nvar x[1:m]\nlet p(u, v) = gain*u\nminimize oops(";
  const { names, scalars } = outlineProblem(text);
  expect(names.map(({ name, kind, isArray }) => `${kind} ${name}${isArray ? "[]" : ""}`)).toEqual([
    "param n",
    "param m",
    "param gain",
    "param w[]",
    "var x[]",
    "let p",
  ]);
  expect(names[5]).toMatchObject({ arguments: ["u", "v"], line: 6 });
  expect(scalars.map(({ value, from, to, whole, derived }) => [value, text.slice(from, to), whole, derived])).toEqual([
    [2, "2", true, false],
    [4, "2*n", true, true],
    [-3, "−3", false, false],
  ]);
});
