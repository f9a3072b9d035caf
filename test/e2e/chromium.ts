import { chromium, type LaunchOptions } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** Some distributions ship a `chromium-browser` that only says how to install one. */
const starts = (path: string) => process.platform === "win32" || spawnSync(path, ["--version"]).status === 0;

function systemChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  return [...onPath, ...INSTALLED].find((path) => existsSync(path) && starts(path));
}

/** The package carries the libraries that a bare Linux lacks, such as NSS, but exports no way to unpack them. */
async function packagedLibraries() {
  const entry = import.meta.resolve("@sparticuz/chromium");
  const { inflate } = await import(new URL("lambdafs.js", entry).href);
  return join(await inflate(fileURLToPath(new URL("../../bin/al2023.tar.br", entry))), "lib");
}

async function packagedChromium(): Promise<LaunchOptions> {
  const { default: packaged } = await import("@sparticuz/chromium");
  const executablePath = await packaged.executablePath();
  const env = {
    ...process.env,
    FONTCONFIG_PATH: join(dirname(executablePath), "fonts"),
    ...(starts(executablePath) ? {} : { LD_LIBRARY_PATH: await packagedLibraries() }),
  };
  return { executablePath, env, args: ["--disable-gpu", "--font-render-hinting=none"] };
}

/** A real Chromium with nothing installed by hand: the system's, the one in an npm package, or Playwright's own. */
async function chromiumOptions(): Promise<LaunchOptions> {
  const executablePath = systemChromium();
  if (executablePath) return { executablePath };
  if (process.platform === "linux" && process.arch === "x64") return packagedChromium();
  return {};
}

export async function launchChromium() {
  return chromium.launch(await chromiumOptions());
}
