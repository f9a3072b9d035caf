import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Tries the user's browser. Where there is none, the address has been printed anyway. */
export function openBrowser(url: string): void {
  const desktop = Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  const [command, ...flags] = OPENERS[process.platform] ?? (desktop ? ["xdg-open"] : []);
  if (command === undefined) return;
  spawn(command, [...flags, url], { detached: true, stdio: "ignore" })
    .on("error", () => {})
    .unref();
}
