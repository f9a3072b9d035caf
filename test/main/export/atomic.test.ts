import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { writeAtomically } from "../../../main/export/atomic.ts";

let folder: string;
let file: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "forall-atomic-"));
  file = join(folder, "runs.csv");
  writeFileSync(file, "old", { mode: 0o600 });
});
afterEach(() => rmSync(folder, { recursive: true }));

async function* chunks(between = () => {}) {
  yield Buffer.from("new ");
  between();
  yield Buffer.from("text");
}

test("the old file stands until the new one is whole, and hands on its permissions", async () => {
  const { mode } = statSync(file);
  await writeAtomically(
    file,
    chunks(() => expect(readFileSync(file, "utf8")).toBe("old")),
  );
  expect([readFileSync(file, "utf8"), statSync(file).mode, readdirSync(folder)]).toEqual([
    "new text",
    mode,
    ["runs.csv"],
  ]);
});

test("a failure halfway leaves the old file and nothing else", async () => {
  const fail = () => {
    throw new Error("The worker crashed.");
  };
  await expect(writeAtomically(file, chunks(fail))).rejects.toThrow("The worker crashed.");
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["old", ["runs.csv"]]);
});

test("a bad place is named, with the reason", async () => {
  const lost = join(folder, "missing", "runs.csv");
  await expect(writeAtomically(lost, chunks())).rejects.toThrow(`Cannot write ${lost}: its folder does not exist.`);
  await expect(writeAtomically(folder, chunks())).rejects.toThrow("it is a folder");
});

test.skipIf(process.platform === "win32")("a link stays a link", async () => {
  const link = join(folder, "latest.csv");
  symlinkSync(file, link);
  await writeAtomically(link, chunks());
  expect([lstatSync(link).isSymbolicLink(), readFileSync(file, "utf8")]).toEqual([true, "new text"]);
});

test("a full disk is called one", async () => {
  const fill = () => {
    throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC", syscall: "write" });
  };
  await expect(writeAtomically(file, chunks(fill))).rejects.toThrow("the disk is full. Nothing was changed.");
});
