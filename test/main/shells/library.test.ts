import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { SettingError, solve } from "../../../main/shells/library/main.ts";
import { OUT, ROOT } from "../../../scripts/folders.ts";

/** A project in which the built library is installed, with none of the package's dependencies. */
const project = mkdtempSync(join(tmpdir(), "forall-library-"));
const installed = join(project, "node_modules/forall");
mkdirSync(installed, { recursive: true });
cpSync(join(ROOT, "package.json"), join(installed, "package.json"));
for (const part of ["library.js", "types"]) cpSync(join(OUT, part), join(installed, "out", part), { recursive: true });
afterAll(() => rmSync(project, { recursive: true }));

test("the example in the docs prints what they say", () => {
  const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  const [code, output] = ["js", "text"].map((language) => page.split(`\`\`\`${language}\n`)[1].split("```")[0]);
  writeFileSync(join(project, "example.mjs"), code);
  expect(execFileSync(process.execPath, ["example.mjs"], { cwd: project, encoding: "utf8" })).toBe(output);
});

test("its types accept good calls and refuse bad ones", () => {
  const file = join(project, "typed.mts");
  const lines = [
    'import { solve, type Result } from "forall";',
    'const result: Result = solve("", { method: "spg", "spg.eta": 5e6, strict: true });',
    'solve("", { tolerence: 1 });',
    'result.feasibility.verdict === "certain";',
  ];
  writeFileSync(file, lines.join("\n"));
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
  });
  const faults = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, start }) => `${file?.fileName}:${file?.getLineAndCharacterOfPosition(start!).line}`);
  expect(faults).toEqual([`${file}:2`, `${file}:3`]);
});

test("a misspelt setting is refused, and an undefined one is no setting", () => {
  const text = "var x\nminimize x\ny - x <= 0 for y in [0, 1]";
  expect(() => solve(text, { tolerence: 1 } as never)).toThrow(SettingError);
  expect(() => solve(text, { method: "newton" } as never)).toThrow(SettingError);
  expect(solve(text, { tolerance: undefined }).objective).toBeCloseTo(1, 7);
});
