/** Finding Electron's binary. Importing the `electron` package would start a download that can hang for minutes. */
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./folders.ts";

const ELECTRON_PACKAGE = join(ROOT, "node_modules/electron");

export function findElectron(folder = ELECTRON_PACKAGE): string | undefined {
  const pointer = join(folder, "path.txt");
  return existsSync(pointer) ? [join(folder, "dist", readFileSync(pointer, "utf8"))].find(existsSync) : undefined;
}

export function hasDisplay(platform = process.platform, env = process.env): boolean {
  if (platform === "darwin" || platform === "win32") return env.SSH_CONNECTION === undefined;
  return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

/** Chromium refuses to run as root with its sandbox. */
export function electronFlags(): string[] {
  return process.getuid?.() === 0 ? ["--no-sandbox"] : [];
}

function bytesIn(folder: string): number {
  try {
    const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0);
  } catch {
    // The installer moved a file meanwhile.
    return NaN;
  }
}

/** The line of Node's report that names the error, or else its last. */
function reasonIn(report: string): string | undefined {
  const lines = report.trim().split("\n");
  return (lines.find((line) => /^\w*Error\b/.test(line)) ?? lines.at(-1))?.trim() || undefined;
}

/**
 * Runs Electron's own installer for as long as bytes arrive, on disk or in its temporary folder, and gives the binary.
 * The installer is stopped after `patienceMs` without any. Where it fails, the error says why.
 */
export async function fetchElectron(folder = ELECTRON_PACKAGE, patienceMs = 30_000): Promise<string> {
  const scratch = mkdtempSync(join(tmpdir(), "forall-electron-"));
  const env = { ...process.env, TMPDIR: scratch, TMP: scratch, TEMP: scratch };
  const installer = spawn(process.execPath, [join(folder, "install.js")], { env, stdio: ["ignore", "ignore", "pipe"] });
  let [bytes, deadline, report] = [0, Date.now() + patienceMs, ""];
  installer.stderr.on("data", (piece) => (report += piece));
  const watch = setInterval(() => {
    const now = bytesIn(scratch) + (bytesIn(join(folder, "dist")) || 0);
    if (now !== bytes) [bytes, deadline] = [now, Date.now() + patienceMs];
    else if (Date.now() > deadline) installer.kill("SIGKILL");
  }, patienceMs / 20);
  await new Promise((done) => installer.on("close", done).on("error", done));
  clearInterval(watch);
  rmSync(scratch, { recursive: true, force: true });
  const binary = findElectron(folder);
  if (binary !== undefined) return binary;
  const reason = installer.killed ? `nothing arrived for ${patienceMs / 1000} s` : reasonIn(report);
  throw new Error(
    `Electron could not be downloaded: ${reason ?? "its installer gave no reason"}\n` +
      "Behind a proxy, set ELECTRON_GET_USE_PROXY=1 as well as HTTPS_PROXY.",
  );
}
