/** The desktop shell: one window, whose requests go to the core in a process of its own. It opens no port. */
import { app, BrowserWindow, dialog, Menu, nativeTheme, protocol, screen, session, utilityProcess } from "electron";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import manifest from "../../../package.json" with { type: "json" };
import { CoreProcess } from "./core-process.ts";
import { profileFolder, readLaunch } from "./launch.ts";
import { applicationMenu, contextMenu } from "./menu.ts";
import { openingScript, SAVE_ALL } from "./page.ts";
import { HOME, isOurs, isPermitted, SCHEME, UNSAVED_WARNING, windowOptions } from "./window.ts";

/** A page that takes longer to save does not keep its window open. */
const SAVING_MS = 5000;

const loaded = Promise.withResolvers<BrowserWindow>();

function showError(title: string, error: unknown): void {
  dialog.showErrorBox(title, error instanceof Error ? error.message : String(error));
}

function setUpProfile(dataFolder: string): void {
  const folder = profileFolder(app.getPath("appData"), dataFolder);
  mkdirSync(folder, { recursive: true });
  app.setPath("userData", folder);
}

async function bringForward(files: readonly string[]): Promise<void> {
  const window = await loaded.promise;
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
  for (const file of files) {
    await openingScript(file)
      .then((script) => window.webContents.executeJavaScript(script))
      .catch((error: unknown) => showError(`Forall could not open ${file}`, error));
  }
}

/** macOS names the first file before the application is ready. */
function setUpOpening(): void {
  app.on("open-file", (event, file) => {
    event.preventDefault();
    void bringForward([file]);
  });
  app.on("second-instance", (_event, _words, _folder, launch) => {
    void bringForward((launch as { files?: string[] } | null)?.files ?? []);
  });
}

async function setUpCore(dataFolder: string): Promise<void> {
  const entry = join(import.meta.dirname, "core.cjs");
  const core = new CoreProcess(() => utilityProcess.fork(entry, [dataFolder], { serviceName: "Forall core" }));
  protocol.handle(SCHEME.scheme, (request) =>
    isOurs(request.url) ? core.fetch(request) : new Response(null, { status: 404 }),
  );
  app.once("will-quit", (event) => {
    event.preventDefault();
    void core.close().finally(() => app.exit());
  });
  await core.start();
}

function setUpSession(): void {
  session.defaultSession.setPermissionCheckHandler((_page, permission) => isPermitted(permission));
  session.defaultSession.setPermissionRequestHandler((_page, permission, answer) => answer(isPermitted(permission)));
  // The dialog's own title would be the address of a blob.
  session.defaultSession.on("will-download", (_event, item) =>
    item.setSaveDialogOptions({ title: `Save ${item.getFilename()}` }),
  );
}

function setUpMenus(window: BrowserWindow): void {
  // As a user's gesture, so that the page may open a file dialog.
  const runInPage = (script: string): void => void window.webContents.executeJavaScript(script, true);
  app.setAboutPanelOptions({
    applicationName: manifest.productName,
    applicationVersion: manifest.version,
    credits: manifest.description,
    copyright: `Under the ${manifest.license} licence`,
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu(process.platform, runInPage)));
  window.webContents.on("context-menu", (_event, place) => {
    const items = contextMenu(place);
    if (items.length > 0) Menu.buildFromTemplate(items).popup({ window });
  });
}

/** A request that a closing page sends may never arrive, so the window stays until the page has saved. */
function setUpClosing(window: BrowserWindow): void {
  let hasSaved = false;
  window.on("close", (event) => {
    if (hasSaved) return;
    event.preventDefault();
    void Promise.race([window.webContents.executeJavaScript(SAVE_ALL).catch(() => {}), delay(SAVING_MS)]).then(() => {
      hasSaved = true;
      if (!window.isDestroyed()) window.close();
    });
  });
  // Left alone, a page that objects would keep the window open without a word.
  window.webContents.on("will-prevent-unload", (event) => {
    if (dialog.showMessageBoxSync(window, UNSAVED_WARNING) === UNSAVED_WARNING.cancelId) hasSaved = false;
    else event.preventDefault();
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
  return window;
}

async function start(): Promise<void> {
  const { dataFolder, files } = readLaunch(process.argv.slice(1));
  setUpProfile(dataFolder);
  if (!app.requestSingleInstanceLock({ files })) return app.quit();
  protocol.registerSchemesAsPrivileged([SCHEME]);
  app.on("window-all-closed", () => app.quit());
  setUpOpening();

  await app.whenReady();
  await setUpCore(dataFolder);
  setUpSession();
  const window = openWindow();
  setUpMenus(window);
  setUpClosing(window);
  await window.loadURL(HOME).catch((error: unknown) => {
    // Closing the window, or a change of route, while the page loads is no failure.
    if (!window.isDestroyed() && !String(error).includes("ERR_ABORTED")) throw error;
  });
  loaded.resolve(window);
  await bringForward(files);
}

start().catch((error: unknown) => {
  showError("Forall could not start", error);
  app.exit(1);
});
