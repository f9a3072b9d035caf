/** The desktop shell: one window, whose requests go straight to the API. It opens no port. */
import { app, BrowserWindow, dialog, Menu, nativeTheme, protocol, screen, session } from "electron";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { openApp } from "../../api/app.ts";
import { applicationMenu, contextMenu } from "./menu.ts";
import { HOME, isOurs, isPermitted, SCHEME, windowOptions } from "./window.ts";

/** The folder named by `--data`. Chromium's own switches pass through here too, so none is refused. */
function chosenDataFolder(): string | undefined {
  const { data } = parseArgs({
    args: process.argv.slice(1),
    options: { data: { type: "string" } },
    strict: false,
  }).values;
  return typeof data === "string" ? resolve(data) : undefined;
}

/** The single-instance lock lives in Chromium's profile, so each data folder may have a window of its own. */
function setUpProfile(folder: string): void {
  mkdirSync(folder, { recursive: true });
  app.setPath("userData", folder);
}

function setUpApi(dataFolder: string | undefined): void {
  const forall = openApp({ resources: import.meta.dirname, dataFolder });
  protocol.handle(SCHEME.scheme, (request) =>
    isOurs(request.url) ? forall.fetch(request) : new Response(null, { status: 404 }),
  );
  // By now the window has closed and sent its last draft. Workers must stop before the process does.
  app.once("will-quit", (event) => {
    event.preventDefault();
    void forall.close().finally(() => app.exit());
  });
}

function setUpPermissions(): void {
  session.defaultSession.setPermissionCheckHandler((_page, permission) => isPermitted(permission));
  session.defaultSession.setPermissionRequestHandler((_page, permission, answer) => answer(isPermitted(permission)));
}

function setUpMenus(window: BrowserWindow): void {
  // As a user's gesture, so that the page may open a file dialog.
  const runInPage = (script: string): void => void window.webContents.executeJavaScript(script, true);
  Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu(process.platform, runInPage)));
  window.webContents.on("context-menu", (_event, place) => {
    const items = contextMenu(place);
    if (items.length > 0) Menu.buildFromTemplate(items).popup({ window });
  });
}

function openWindow(): BrowserWindow {
  const window = new BrowserWindow(
    windowOptions(screen.getPrimaryDisplay().workAreaSize, nativeTheme.shouldUseDarkColors),
  );
  window.webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  window.webContents.on("will-navigate", (event) => {
    if (!isOurs(event.url)) event.preventDefault();
  });
  app.on("second-instance", () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  return window;
}

async function start(): Promise<void> {
  const dataFolder = chosenDataFolder();
  if (dataFolder !== undefined) setUpProfile(join(dataFolder, "window"));
  if (!app.requestSingleInstanceLock()) return app.quit();
  protocol.registerSchemesAsPrivileged([SCHEME]);
  app.on("window-all-closed", () => app.quit());

  await app.whenReady();
  setUpApi(dataFolder);
  setUpPermissions();
  const window = openWindow();
  setUpMenus(window);
  await window.loadURL(HOME).catch((error: unknown) => {
    // Closing the window, or a change of route, while the page loads is no failure.
    if (!window.isDestroyed() && !String(error).includes("ERR_ABORTED")) throw error;
  });
}

start().catch((error: unknown) => {
  dialog.showErrorBox("Forall could not start", error instanceof Error ? error.message : String(error));
  app.exit(1);
});
