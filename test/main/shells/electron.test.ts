import { expect, test } from "vitest";
import { applicationMenu, contextMenu } from "../../../main/shells/electron/menu.ts";
import { HOME, isOurs, isPermitted, windowOptions } from "../../../main/shells/electron/window.ts";
import { COMMANDS } from "../../../renderer/frame/commands.ts";

const commandsOf = (menu) => menu.flatMap(({ submenu }) => submenu ?? []).filter(({ id }) => id !== undefined);

test("the window is sandboxed, and fits a small screen", () => {
  const options = windowOptions({ width: 1280, height: 680 }, false);
  expect(options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    spellcheck: false,
  });
  expect(options).toMatchObject({ width: 1280, height: 680, minHeight: 680 });
});

test("the window stays at home, and may only write to the clipboard", () => {
  expect([HOME, `${HOME}#/history`].every(isOurs)).toBe(true);
  expect(
    ["https://app/", "forall://app.example/", "forall://app@example/", "file:///problem.sip", "nonsense"].filter(
      isOurs,
    ),
  ).toEqual([]);
  expect(["media", "clipboard-read", "clipboard-sanitized-write"].filter(isPermitted)).toEqual([
    "clipboard-sanitized-write",
  ]);
});

test("the menu has each of the page's commands, under the page's key", () => {
  const items = commandsOf(applicationMenu("linux", () => {}));
  expect(items.map(({ id, accelerator }) => [id, accelerator]).sort()).toEqual(
    Object.entries(COMMANDS)
      .map(([name, { key }]) => [name, key])
      .sort(),
  );
});

test("a click sends its command to the page", () => {
  const events: CustomEvent[] = [];
  const runInPage = (script: string) => new Function("dispatchEvent", script)((event) => events.push(event));
  commandsOf(applicationMenu("win32", runInPage))
    .find(({ id }) => id === "solve")
    .click();
  expect(events.map(({ type, detail }) => [type, detail])).toEqual([["forall-command", "solve"]]);
});

test("a Mac gets the menus on which quitting, copying and pasting depend", () => {
  expect(applicationMenu("darwin", () => {}).map(({ role }) => role)).toEqual(
    expect.arrayContaining(["appMenu", "editMenu"]),
  );
});

test("the context menu offers what can be done there", () => {
  expect(contextMenu({ isEditable: true, selectionText: "" })).toContainEqual({ role: "paste" });
  expect(contextMenu({ isEditable: false, selectionText: "0.19" })).toEqual([{ role: "copy" }]);
  expect(contextMenu({ isEditable: false, selectionText: "" })).toEqual([]);
});
