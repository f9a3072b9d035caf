/**
 * `npm run try-install`: installs the committed tree outside the checkout, from the `npm pack` tarball and from a git
 * URL, and uses each installation as a user would. It needs the npm registry, and runs on the host's own Node.
 */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { ROOT } from "./folders.ts";

const PROBLEM = join(ROOT, "test/problems/paper-5-watson-14.sip");
const OPTIMUM = 3;

/** Without what `npm run` adds, which may put a newer Node before the host's. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|FORALL_OUT)/.test(name),
    ),
  ),
  PATH: (process.env.FORALL_HOST_PATH ?? process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: "utf8" }).trim();
}

async function tryServe(forall: string, cwd: string): Promise<void> {
  const server = spawn(forall, ["serve", "--no-open", "--port", "0", "--data", "data"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(server, "close");
  try {
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const url = new URL(/http:\S+/.exec(String(line))?.[0] ?? assert.fail("forall serve gave no address"));
    const cookie = (await fetch(url, { redirect: "manual" })).headers.getSetCookie()[0].split(";")[0];
    const page = await (await fetch(url.origin, { headers: { cookie } })).text();
    const script = /src="([^"]+\.js)"/.exec(page)?.[1] ?? assert.fail("The page names no script");
    assert.equal((await fetch(new URL(script, url), { headers: { cookie } })).status, 200);
  } finally {
    server.kill();
    await closed;
  }
}

async function tryInstallation(folder: string, source: string): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--loglevel=error", source);
  const forall = join(folder, "node_modules/.bin/forall");

  const solved = JSON.parse(run(folder, forall, "solve", PROBLEM, "--json", "--data", "data")) as { objective: number };
  assert.ok(Math.abs(solved.objective - OPTIMUM) < 1e-6);
  run(folder, forall, "export", "--format", "pdf", "--out", "run.pdf", "--data", "data");
  assert.match(readFileSync(join(folder, "run.pdf"), "latin1"), /^%PDF/);
  await tryServe(forall, folder);

  const program = 'import { solve } from "forall"; console.log(solve(process.argv[1]).objective)';
  const objective = run(folder, "node", "--input-type=module", "--eval", program, readFileSync(PROBLEM, "utf8"));
  assert.ok(Math.abs(Number(objective) - OPTIMUM) < 1e-6);
  console.log(`On Node ${run(folder, "node", "--version")}, solve, export, serve and the library work from ${source}`);
}

function packTarball(clone: string): string {
  run(ROOT, "git", "clone", "--quiet", ROOT, clone);
  run(clone, "npm", "ci", "--loglevel=error");
  const lines = run(clone, "npm", "pack", "--loglevel=error").split("\n");
  return join(clone, lines[lines.length - 1]);
}

const scratch = mkdtempSync(join(tmpdir(), "forall-install-"));
try {
  await tryInstallation(join(scratch, "from-tarball"), packTarball(join(scratch, "clone")));
  await tryInstallation(join(scratch, "from-git"), `git+${pathToFileURL(ROOT).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
