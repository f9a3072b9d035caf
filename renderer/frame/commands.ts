/** What can be asked for from the keyboard or Electron's menu. Keys are written as Electron's accelerators. */
export const COMMANDS = {
  solve: { label: "Solve", key: "CmdOrCtrl+Enter" },
  cancel: { label: "Cancel solving", key: "CmdOrCtrl+." },
  options: { label: "Options", key: "CmdOrCtrl+," },
  new: { label: "New problem", key: "CmdOrCtrl+N" },
  open: { label: "Open a file", key: "CmdOrCtrl+O" },
  save: { label: "Save as a file", key: "CmdOrCtrl+S" },
  rename: { label: "Rename", key: "F2" },
  search: { label: "Search the library", key: "CmdOrCtrl+K" },
  library: { label: "Show or hide the library", key: "CmdOrCtrl+B" },
  edit: { label: "Go to the editor", key: "CmdOrCtrl+E" },
  problems: { label: "Workbench", key: "CmdOrCtrl+1" },
  examples: { label: "Gallery", key: "CmdOrCtrl+2" },
  history: { label: "History", key: "CmdOrCtrl+3" },
  sweeps: { label: "Sweeps", key: "CmdOrCtrl+4" },
  compare: { label: "Compare", key: "CmdOrCtrl+5" },
  bin: { label: "Bin", key: "CmdOrCtrl+6" },
  reference: { label: "Language reference", key: "F1" },
  shortcuts: { label: "Keyboard shortcuts", key: "Shift+F1" },
  theme: { label: "Switch between light and dark", key: "CmdOrCtrl+Shift+L" },
} as const;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

const ON_MAC = /Mac/.test(globalThis.navigator?.platform ?? "");

type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

/** Where a layout has no digits or Latin letters on the keys, their places count. */
function keyName({ key, code }: KeyPress): string {
  const byPlace = code.startsWith("Digit") || (code.startsWith("Key") && !/^[ -~]$/.test(key));
  return byPlace ? code.slice(-1) : key;
}

export function isPressed(key: string, press: KeyPress, mac = ON_MAC): boolean {
  // On a Mac, Control with a letter moves the cursor.
  if (press.altKey || (mac ? press.ctrlKey : press.metaKey)) return false;
  const modifiers = `${press.ctrlKey || press.metaKey ? "CmdOrCtrl+" : ""}${press.shiftKey ? "Shift+" : ""}`;
  return `${modifiers}${keyName(press)}`.toLowerCase() === key.toLowerCase();
}

/** A key as it is written on this system's keyboards. */
export function describeKey(key: string, mac = ON_MAC): string {
  return mac ? key.replace("CmdOrCtrl+", "⌘").replace("Shift+", "⇧") : key.replace("CmdOrCtrl", "Ctrl");
}

export function keyOf(name: CommandName): string {
  return describeKey(COMMANDS[name].key);
}

/** The event by which Electron's menu gives a command. Its `detail` is the command's name. */
export const COMMAND_EVENT = "forall-command";

/** The event by which Electron says that the window is to close. It waits for the promises that join its `detail`. */
export const LEAVING_EVENT = "forall-leaving";

type Handlers = Partial<Record<CommandName, () => unknown>>;

const handling = new Set<Handlers>();

export function giveCommand(name: CommandName): void {
  for (const handlers of [...handling]) handlers[name]?.();
}

/** Carries out some of the commands, until the function that it returns is called. */
export function handleCommands(handlers: Handlers): () => void {
  handling.add(handlers);
  return () => handling.delete(handlers);
}
