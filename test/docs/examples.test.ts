import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FUNCTIONS, KEYWORDS } from "../../solver/language/builtins.ts";
import { solve } from "../../solver/solve.ts";
import { EXAMPLE_FILES } from "../solver/language/support.ts";

const root = join(import.meta.dirname, "../..");
const read = (page) => readFileSync(join(root, page), "utf8");
const pages = [...readdirSync(root), ...readdirSync(join(root, "docs")).map((file) => `docs/${file}`)].filter((page) =>
  page.endsWith(".md"),
);

const blocks = pages.flatMap((page) => {
  const content = read(page);
  return [...content.matchAll(/^ *```sip\r?\n([^]*?)^ *```/gm)].map(({ 1: text, index }) => {
    return [`${page}:${content.slice(0, index).split("\n").length}`, text];
  });
});

// A comment in a block may promise "Optimum: 0.25", or "Status: infeasible".
test.each(blocks)("the problem at %s is solved as its page says", (_, text) => {
  const result = solve({ text, files: EXAMPLE_FILES });
  const status = /Status: (\w+)/.exec(text)?.[1] ?? "solved";
  expect(result.status, result.message).toBe(status);
  if (status === "solved") expect(result.feasibility.verdict).not.toBe("violated");
  const optimum = /Optimum: (-?\d+(?:\.\d+)?)/.exec(text)?.[1];
  if (optimum !== undefined) expect(result.objective).toBeCloseTo(Number(optimum), 6);
});

test("the language's page has every function and every reserved word", () => {
  const page = read("docs/language.md");
  expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
  expect(page).toContain(KEYWORDS.join(" "));
});
