import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { extractText } from "unpdf";
import { afterAll, beforeAll, expect, test } from "vitest";
import { EXAMPLE, forall } from "../product.ts";

const folder = mkdtempSync(join(tmpdir(), "forall-reports-"));
const data = ["--data", folder];
const ENGINE = `Node ${process.versions.node} (V8 ${process.versions.v8}`;
const ids: string[] = [];

beforeAll(async () => {
  for (const c of [1, 2])
    ids.push((await forall("solve", EXAMPLE, "--set", `c=${c}`, "--json", ...data)).records[0].id);
});
afterAll(() => rmSync(folder, { recursive: true }));

async function report(...runs: string[]) {
  await forall("export", ...runs, "--out", join(folder, "report.pdf"), ...data);
  const bytes = new Uint8Array(readFileSync(join(folder, "report.pdf")));
  return (await extractText(bytes, { mergePages: true })).text.replace(/\s+/g, " ");
}

test("a comparison runs from older to newer, in whatever order its runs are named", async () => {
  expect(await report(ids[1], ids[0])).toContain("parameter c 1 2");
});

test("a run keeps its engine, through an archive and into every report", async () => {
  const [archive, other] = [join(folder, "all.forall"), ["--data", join(folder, "other")]];
  await forall("export", "--format", "archive", "--out", archive, ...data);
  await forall("import", archive, ...other);
  expect((await forall("show", ids[0], "--json", ...other)).records[0].engine).toContain(ENGINE);
  expect((await forall("show", ids[0], ...other)).stdout).toContain(ENGINE);
  expect((await forall("export", "--format", "csv", "--out", "-", ...other)).stdout).toContain(ENGINE);
  expect(await report(ids[0])).toContain(ENGINE);
  expect(await report(...ids)).toContain(ENGINE);
});
