/** The native menus. With no preload script and no IPC, a command reaches the page as a DOM event. */
import type { ContextMenuParams, MenuItemConstructorOptions as Item } from "electron";

const SEPARATOR: Item = { type: "separator" };

/** `runInPage` is given JavaScript that holds nothing but one of the fixed names below. */
export function applicationMenu(platform: NodeJS.Platform, runInPage: (script: string) => void): Item[] {
  const command = (id: string, label: string, accelerator: string): Item => ({
    id,
    label,
    accelerator,
    // The page handles the keys itself, as it must in a browser. The menu only shows them.
    registerAccelerator: false,
    click: () => runInPage(`void dispatchEvent(new CustomEvent("forall-command", { detail: "${id}" }))`),
  });
  const mac = platform === "darwin";
  const file: Item[] = [
    command("new", "New Problem", "CmdOrCtrl+N"),
    command("open", "Open…", "CmdOrCtrl+O"),
    command("save", "Save as File…", "CmdOrCtrl+S"),
    command("rename", "Rename…", "F2"),
    command("search", "Search the Library", "CmdOrCtrl+K"),
    SEPARATOR,
    { role: mac ? "close" : "quit" },
  ];
  const run: Item[] = [
    command("solve", "Solve", "CmdOrCtrl+Enter"),
    command("cancel", "Cancel", "CmdOrCtrl+."),
    command("options", "Options", "CmdOrCtrl+,"),
  ];
  const view: Item[] = [
    command("problems", "Workbench", "CmdOrCtrl+1"),
    command("examples", "Gallery", "CmdOrCtrl+2"),
    command("history", "History", "CmdOrCtrl+3"),
    command("sweeps", "Sweeps", "CmdOrCtrl+4"),
    command("compare", "Compare", "CmdOrCtrl+5"),
    command("bin", "Bin", "CmdOrCtrl+6"),
    SEPARATOR,
    command("edit", "Go to the Editor", "CmdOrCtrl+E"),
    command("library", "Show or Hide the Library", "CmdOrCtrl+B"),
    command("theme", "Light or Dark", "CmdOrCtrl+Shift+L"),
    SEPARATOR,
    { role: "zoomIn" },
    { role: "zoomOut" },
    { role: "resetZoom" },
    { role: "togglefullscreen" },
  ];
  const help: Item[] = [
    command("reference", "Language Reference", "F1"),
    command("shortcuts", "Keyboard Shortcuts", "Shift+F1"),
    SEPARATOR,
    { role: "reload" },
    { role: "toggleDevTools" },
    { role: "about", visible: !mac },
  ];
  return [
    ...(mac ? [{ role: "appMenu" } as const] : []),
    { label: "&File", submenu: file },
    { role: "editMenu" },
    { label: "&Run", submenu: run },
    { label: "&View", submenu: view },
    { role: "windowMenu" },
    { role: "help", submenu: help },
  ];
}

/** Electron has no context menu of its own. This one is empty where there is no text to act on. */
export function contextMenu({
  isEditable,
  selectionText,
}: Pick<ContextMenuParams, "isEditable" | "selectionText">): Item[] {
  if (isEditable) return [{ role: "cut" }, { role: "copy" }, { role: "paste" }, SEPARATOR, { role: "selectAll" }];
  return selectionText === "" ? [] : [{ role: "copy" }];
}
