import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeLatex } from "../../../main/export/latex/escape.ts";
import { crashed, exported, runOf, sourceOf, sweepOf } from "./samples.ts";

const watson = runOf("paper-5-watson-14");
const latexOf = async (source) => (await exported({ format: "latex" }, source)).toString();
const rowsOf = (latex: string) =>
  latex
    .split("\n")
    .filter((line) => line.includes(" & "))
    .map((line) => line.slice(0, -3).split(" & "));

test("what varies is a column, and what the runs share is in the caption", async () => {
  const latex = await latexOf(sweepOf(["paper-5-watson-14"], ["auto"], { c: [1, 2.5] }));
  expect(latex).toContain("\\caption{Results for paper-5-watson-14 by the method auto.}");
  expect(latex).toMatch(/\\begin\{tabular\}[^]*\\toprule[^]*\\midrule[^]*\\bottomrule\n\\end\{tabular\}/);
  const [header, , second] = rowsOf(latex);
  expect(header.slice(0, 4)).toEqual(["c", "Status", "Proved", "Objective"]);
  expect(second.slice(0, 3)).toEqual(["$2.5$", "solved", expect.stringMatching(/optimal|feasible/)]);
  expect(Number(second[3].replaceAll("$", ""))).toBeCloseTo(5, 5);
});

test("a list that only some runs override is a column", async () => {
  const weighted = { ...watson, request: { ...watson.request, parameters: { w: [1, 2] } } };
  const firstColumn = async (runs) => rowsOf(await latexOf(sourceOf(runs))).map(([cell]) => cell);
  expect(await firstColumn([watson, weighted])).toEqual(["w", "--", "{[}1, 2{]}"]);
  expect(await firstColumn([weighted, watson])).toEqual(["w", "{[}1, 2{]}", "--"]);
  expect(await firstColumn([weighted, weighted])).toEqual(["Status", "solved", "solved"]);
});

test("exponents are typeset, and missing figures are dashes", async () => {
  const [, small, failed] = rowsOf(
    await latexOf(sourceOf([{ ...watson, objective: -1.5e-9, worst: 1e-12 }, crashed(watson)])),
  );
  expect([small[2], small[4]]).toEqual(["$-1.5 \\times 10^{-9}$", "$10^{-12}$"]);
  expect(failed).toEqual(["error", "--", "--", "--", "--", "--", "--"]);
});

test("a table too long for a page can break", async () => {
  expect(await latexOf(sourceOf(Array(41).fill(watson)))).toMatch(/\\begin\{longtable\}[^]*\\endhead/);
});

test("there is no table of no runs", async () => {
  await expect(latexOf(sourceOf([]))).rejects.toThrow("no runs");
});

test("commands, Greek and line ends become text", () => {
  expect(escapeLatex("\\input{a_b} 5% & $x")).toBe("\\textbackslash{}input\\{a\\_b\\} 5\\% \\& \\$x");
  expect(escapeLatex("[ρ≤1]\n\nx²--")).toBe("{[}$\\rho$$\\le$1{]} x${}^2$-{}-");
});

test("no text leaves a character that TeX acts on", () => {
  const harmless = /\\text(backslash|asciicircum|asciitilde|less)\{\}|\\[#$%&_{}]|\{[[\]*]\}/g;
  const texts = fc.string({ unit: fc.constantFrom(..."\\{}$&#^_~%<[]*\n\0 ab") });
  fc.assert(
    fc.property(texts, (text) => /^[ ab]*$/.test(escapeLatex(text).replace(harmless, ""))),
    { seed: 1 },
  );
});
