import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { OUT, ROOT } from "../../../scripts/folders.ts";
import { EXAMPLE, launch } from "../product.ts";

const LAUNCHER = join(OUT, "forall.cjs");
/** Makes this Node call itself version 20. The process to which the launcher hands over does not inherit it. */
const AS_NODE_20 = [
  "--import",
  'data:text/javascript,Object.defineProperty(process.versions, "node", { value: "20.1.0" })',
];

const folder = mkdtempSync(join(tmpdir(), "forall-launcher-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function serving(...args: string[]) {
  const child = spawn(process.execPath, [...args, "--no-open", "--port", "0", "--data", folder], {
    env: { ...process.env, DISPLAY: "", WAYLAND_DISPLAY: "" },
  });
  let errors = "";
  child.stderr.on("data", (piece) => (errors += piece));
  const url = /http:\S+/.exec(String(await once(child.stdout, "data")))![0];
  expect((await fetch(url, { redirect: "manual" })).headers.has("set-cookie")).toBe(true);
  return async (signal: NodeJS.Signals) => {
    child.kill(signal);
    // The pipes close only when every process that holds them has ended.
    await once(child, "close");
    await expect(fetch(url)).rejects.toThrow();
    return errors;
  };
}

describe("on an old Node, the launcher", () => {
  test.each([
    ["paper-5-watson-14.sip", 0],
    ["infeasible.sip", 1],
    ["no such file.sip", 2],
  ])("passes on the exit status for %s", (file, status) => {
    const args = [...AS_NODE_20, LAUNCHER, "solve", join(ROOT, "test/problems", file), "--data", folder];
    expect(spawnSync(process.execPath, args).status).toBe(status);
  });

  test.for(["SIGTERM", "SIGINT", "SIGKILL"] as const)("leaves nothing running after %s", async (signal) => {
    const stop = await serving(...AS_NODE_20, LAUNCHER, "serve");
    await stop(signal);
  });

  test("says what to do where it has no newer Node", () => {
    copyFileSync(LAUNCHER, join(folder, "forall.cjs"));
    const env = { ...process.env, NODE_PATH: "" };
    const { status, stderr } = spawnSync(process.execPath, [...AS_NODE_20, join(folder, "forall.cjs")], {
      encoding: "utf8",
      env,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("needs Node 22.12 or later, and this is 20.1.0")]);
  });
});

test.runIf(process.platform === "linux")("with no display, npm start says so and serves the browser", async () => {
  const stop = await serving(join(ROOT, "scripts/start.ts"));
  expect(await stop("SIGTERM")).toContain("There is no display, so Forall starts in the browser instead.\n");
});

test.runIf(process.platform === "linux")("several workers fit under a limit on address space", async () => {
  const sweep = ["sweep", EXAMPLE, "--vary", "c=1:1:8", "--jobs", "4", "--json", "--data", join(folder, "limited")];
  const words = ["-c", 'ulimit -v 20971520 && exec "$@"', "sh", process.execPath, LAUNCHER, ...sweep];
  const { records } = await launch("sh", words).ended;
  expect(records.map(({ status }) => status)).toEqual(Array(8).fill("solved"));
});
