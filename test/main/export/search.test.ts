import { parse } from "csv-parse/sync";
import { extractText, getDocumentProxy } from "unpdf";
import { expect, test } from "vitest";
import { summariseRun } from "../../../main/shells/cli/summary.ts";
import { exported, runOf, sourceOf } from "./samples.ts";

async function csvOf(run, table) {
  return parse<Record<string, string>>(await exported({ format: "csv", table }, sourceOf([run])), {
    bom: true,
    columns: true,
  });
}

async function pdfOf(run) {
  const pdf = await getDocumentProxy(new Uint8Array(await exported({ format: "pdf" }, sourceOf([run]))));
  const { text } = await extractText(pdf);
  return { pages: text.length, text: text.join(" ").replace(/\s+/g, " ") };
}

test("the summary, the CSV and the report have a search and the optimum from the start", async () => {
  const run = runOf("global/watson-2", { options: { global: true } });
  const { fromStart, search } = run.result!;
  expect(summariseRun(run)).toMatch(/examined \d+ boxes[^]*Value +From your start/);
  const [row] = await csvOf(run, "runs");
  expect([row.from_start_objective, row.boxes].map(Number)).toEqual([fromStart!.objective, search!.boxes]);
  expect((await csvOf(run, "variables")).map((one) => Number(one.from_start))).toEqual(
    Object.values(fromStart!.variables),
  );
  expect(Number((await csvOf(run, "search")).at(-1)!.gap)).toBeLessThanOrEqual(1e-4);
  expect((await pdfOf(run)).text).toMatch(/From your start.*Global search.*Boxes that were ruled out/);
});

test("they have the integers of a step, and the continuous optimum", async () => {
  const run = runOf("stepped", { text: "var a in [-1, 1] step 2^-4\nmaximize a\na <= y - 0.3 for y in [0, 1]" });
  const line = /a +-0\.3125 +-5 × 2\^-4 +-0\.3\b/;
  expect(summariseRun(run)).toMatch(line);
  expect((await pdfOf(run)).text).toMatch(line);
  const [row] = await csvOf(run, "variables");
  expect(row).toMatchObject({ value: "-0.3125", step: "0.0625", multiple: "-5" });
  expect(Number(row.continuous)).toBeCloseTo(-0.3, 7);
});

test("a search that lacks bounds names the variables", () => {
  const text = "var u\nminimize sin(u)^2 - 2*sin(u)*cos(u) + cos(u)^2 + cos(u)\noption global = true";
  expect(summariseRun(runOf("endless", { text }))).toMatch(/needs bounds on u\.[^]*Give u a range/);
});

test("the report of thousands of variables and constraints is a few pages", async () => {
  const run = runOf("large", { text: "var x[1:2500]\nminimize sum(x)\nx[i] >= i*t for i = 1:2500, t in [0, 1]" });
  const { pages, text } = await pdfOf(run);
  expect(pages).toBeLessThan(10);
  expect(text).toMatch(/The first 120 of 2,500 variables.*Of 2,500 constraints/);
  expect(await csvOf(run, "variables")).toHaveLength(2500);
});
