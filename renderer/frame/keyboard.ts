/** What keys and Electron's menu may do. Unlike a click, they do not first take the focus from a field. */
import { flushEdits } from "../saving/edit.svelte.ts";
import { toasts } from "../ui/toasts.svelte.ts";
import { COMMAND_EVENT, COMMAND_NAMES, type CommandName, COMMANDS, giveCommand, isPressed } from "./commands.ts";

const REDO_KEYS = ["CmdOrCtrl+Shift+Z", "CmdOrCtrl+Y"];

export const isDialogOpen = (): boolean => document.querySelector("dialog[open]") !== null;

function carryOut(command: CommandName): void {
  // A field tells of its new value only when it is left, and the command should see that value.
  const field = document.activeElement;
  if (field?.matches("input:read-write")) field.dispatchEvent(new Event("change", { bubbles: true }));
  void flushEdits();
  giveCommand(command);
}

function onMenuCommand(event: Event): void {
  const command = COMMAND_NAMES.find((name) => event instanceof CustomEvent && name === event.detail);
  if (command && !isDialogOpen()) carryOut(command);
}

function onKey(event: KeyboardEvent): void {
  const typing = event.target instanceof HTMLElement && event.target.matches(":read-write");
  const undoing = !typing && isPressed("CmdOrCtrl+Z", event);
  // The browser's own undo would reach into whichever field was last typed in.
  if (undoing || (!typing && REDO_KEYS.some((key) => isPressed(key, event)))) event.preventDefault();
  if (isDialogOpen()) return;
  const command = COMMAND_NAMES.find((name) => isPressed(COMMANDS[name].key, event));
  if (command) event.preventDefault();
  if (event.repeat) return;
  if (command) carryOut(command);
  else if (undoing) toasts.undo();
}

/** The browser has one undo history for the page: from a menu, or once a field's own steps are used up, it goes on in another. */
function onBeforeInput(event: InputEvent): void {
  const focused =
    event.target instanceof Node && document.activeElement?.closest(":read-write")?.contains(event.target);
  if (!event.inputType.startsWith("history") || focused) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.inputType === "historyUndo" && !isDialogOpen() && !document.activeElement?.matches(":read-write"))
    toasts.undo();
}

/** Listens until the function that it returns is called. */
export function listenToKeysAndMenu(): () => void {
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  addEventListener("keydown", onKey, options);
  addEventListener("beforeinput", onBeforeInput, options);
  addEventListener(COMMAND_EVENT, onMenuCommand, options);
  return () => listening.abort();
}
