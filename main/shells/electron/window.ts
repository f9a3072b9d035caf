/** What the window is, and what it may do. */
import type { BrowserWindowConstructorOptions, CustomScheme, MessageBoxSyncOptions } from "electron";

export const SCHEME: CustomScheme = {
  scheme: "forall",
  privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true },
};

const HOST = "app";
export const HOME = `${SCHEME.scheme}://${HOST}/`;

/** In Node the origin of such a URL is "null", so its parts are compared. */
export function isOurs(address: string): boolean {
  const url = URL.parse(address);
  return url?.protocol === `${SCHEME.scheme}:` && url.host === HOST;
}

export function isPermitted(permission: string): boolean {
  return permission === "clipboard-sanitized-write";
}

export const UNSAVED_WARNING: MessageBoxSyncOptions = {
  type: "warning",
  message: "Some of your changes could not be saved.",
  buttons: ["Stay", "Leave Anyway"],
  defaultId: 0,
  cancelId: 0,
};

export function windowOptions(
  screen: { width: number; height: number },
  dark: boolean,
): BrowserWindowConstructorOptions {
  return {
    title: "Forall",
    width: Math.min(1440, screen.width),
    height: Math.min(900, screen.height),
    minWidth: Math.min(1024, screen.width),
    minHeight: Math.min(700, screen.height),
    // The page's own background, so that nothing flashes while it loads.
    backgroundColor: dark ? "#111317" : "#f5f6f8",
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  };
}
