import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { OUT, ROOT } from "../../../scripts/folders.ts";
import { EXAMPLE, launch } from "../product.ts";

const LAUNCHER = join(OUT, "forall.cjs");
/** Makes this Node call itself version 20. The process to which the launcher hands over does not inherit it. */
const AS_NODE_20 = [
  "--import",
  'data:text/javascript,Object.defineProperty(process.versions, "node", { value: "20.19.0" })',
];
vi.stubEnv("FORALL_NODE", process.execPath);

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

  test("solves without a second process where nothing is stored", () => {
    const env = { ...process.env, FORALL_NODE: join(folder, "none") };
    const words = [...AS_NODE_20, LAUNCHER, "solve", EXAMPLE, "--no-save", "--json"];
    const { stdout, stderr } = spawnSync(process.execPath, words, { env, encoding: "utf8" });
    expect([JSON.parse(stdout).status, stderr]).toEqual(["solved", ""]);
  });
});

describe.runIf(process.platform !== "win32")("where it must fetch a newer Node, the launcher", () => {
  /** A machine with nothing but the installers given, each of which fails or puts a stand-in for Node at a path. */
  function machineWith(installers: Record<string, string | null>) {
    const home = mkdtempSync(join(folder, "home-"));
    mkdirSync(join(home, "out"));
    copyFileSync(LAUNCHER, join(home, "out/forall.cjs"));
    for (const [name, binary] of Object.entries(installers)) {
      writeFileSync(join(home, `from-${name}`), `#!/bin/sh\necho Node from ${name}`, { mode: 0o755 });
      const install = `mkdir -p "$(dirname ${binary})"; cp "${home}/from-${name}" ${binary}`;
      const script = `[ "$1" = --version ] && exit; PATH=/usr/bin:/bin; echo chatter; ${binary ? install : "exit 1"}`;
      writeFileSync(join(home, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
    }
    const words = [...AS_NODE_20, join(home, "out/forall.cjs"), "runs"];
    return () => spawnSync(process.execPath, words, { env: { HOME: home, PATH: home }, encoding: "utf8" });
  }
  const prefix = process.platform === "darwin" && process.arch === "arm64" ? "node-bin" : "node";
  const npm = `node/node_modules/${prefix}-${process.platform}-${process.arch}/bin/node`;

  test("takes conda-forge's, once, and keeps standard output clean", () => {
    const run = machineWith({ micromamba: "node/bin/node", npm });
    expect(run()).toMatchObject({ stdout: "Node from micromamba\n", stderr: expect.stringContaining("conda-forge") });
    expect(run()).toMatchObject({ stdout: "Node from micromamba\n", stderr: "" });
  });

  test.each([{ npm }, { micromamba: null, npm }])("announces npm's as a last resort", (installers) => {
    expect(machineWith(installers)()).toMatchObject({
      stdout: "Node from npm\n",
      stderr: expect.stringMatching(/last resort.*@\d+\.\d+\.\d+/),
    });
  });

  test("says what to do where there is none", () => {
    expect(machineWith({ npm: null })()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/needs Node 22.12 or later for this, and this is 20.19.0[^]*FORALL_NODE/),
    });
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
