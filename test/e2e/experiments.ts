/** Steps that the specs of the history, sweeps and comparison share. */
import type { Locator, Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import { extractText } from "unpdf";
import { expect } from "./fixture.ts";
import { button } from "./steps.ts";

export const HOSTILE = `=<img src=x onerror="document.title='run'">'; DROP TABLE runs; __proto__ \\input`;

/** Its optimum is 2√(ab). */
export const PRODUCT = `param a = 1
param b = 4
var x[0:1] start 1
minimize a*exp(x[0]) + b*exp(x[1])
floor: y - exp(x[0] + x[1]) <= 0 for y in [0, 1]
`;

/** Calls the API as the window does, to set a scene. */
export function callApi(page: Page, name: string, input: object) {
  return page.evaluate(
    async ([route, body]) => {
      const headers = { "content-type": "application/json", authorization: `Bearer ${localStorage["forall token"]}` };
      const response = await fetch(route, { method: "POST", headers, body });
      if (!response.ok) throw new Error(await response.text());
      return response.json();
    },
    [`api/${name}`, JSON.stringify(input)],
  );
}

export async function storeRun(page: Page, problem: string, request: object) {
  const { id } = await callApi(page, "runs.start", { problem, request });
  while ((await callApi(page, "runs.wait", { id })) === null);
  return id;
}

/** The cells under one heading of a table. */
export function column(table: Locator, heading: string) {
  return table.evaluate((element, wanted) => {
    const at = [...element.querySelectorAll("thead th")].findIndex((cell) => cell.textContent.trim() === wanted);
    return [...element.querySelectorAll("tbody tr")].map((row) => row.children[at]?.textContent.trim());
  }, heading);
}

/** Makes the choices in the open export dialog, and gives the path of what is downloaded. */
export async function exportAs(page: Page, ...choices: string[]) {
  const dialog = page.getByRole("dialog");
  for (const name of choices) await dialog.getByRole("radio", { name, exact: true }).check();
  const [download] = await Promise.all([page.waitForEvent("download"), button(dialog, "Export").click()]);
  await expect(dialog).toBeHidden();
  return download.path();
}

export function readCsv(path: string, delimiter = ",") {
  return parse<Record<string, string>>(readFileSync(path), { columns: true, bom: true, delimiter });
}

export async function readPdf(path: string) {
  return (await extractText(new Uint8Array(readFileSync(path)), { mergePages: true })).text;
}
