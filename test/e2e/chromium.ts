import { chromium } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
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

function installFromDebian() {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return false;
  console.log("There is no Chromium here. Installing the system's package.");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const apt = (...words: string[]) => spawnSync("apt-get", ["-qq", ...words], { env, stdio: ["ignore", "ignore", 2] });
  apt("update");
  apt("install", "-y", "--no-install-recommends", "chromium");
  return systemChromium() !== undefined;
}

/** Playwright's global setup: the system's browser, else Debian's where we may install it, else Playwright's own. */
export default function provideChromium() {
  if (systemChromium() || existsSync(chromium.executablePath()) || installFromDebian()) return;
  console.log("There is no Chromium here. Downloading Playwright's.");
  const cli = fileURLToPath(import.meta.resolve("@playwright/test/cli"));
  if (spawnSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "inherit" }).status !== 0)
    throw new Error("The browser tests need Chromium or Chrome. Install one, and run them again.");
}

export async function launchChromium() {
  return chromium.launch({ executablePath: systemChromium() ?? chromium.executablePath() });
}
