import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMANDS, describeKey, isPressed } from "../../../renderer/frame/commands.ts";

const press = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...held,
});

test("the command key is Control, and Command on a Mac", () => {
  expect(isPressed("CmdOrCtrl+E", press("e", "KeyE", { ctrlKey: true }), false)).toBe(true);
  expect(isPressed("CmdOrCtrl+E", press("e", "KeyE", { ctrlKey: true }), true)).toBe(false);
  expect(isPressed("CmdOrCtrl+E", press("e", "KeyE", { metaKey: true }), true)).toBe(true);
  expect(describeKey("CmdOrCtrl+Shift+L", true)).toBe("⌘⇧L");
  expect(describeKey("CmdOrCtrl+Shift+L", false)).toBe("Ctrl+Shift+L");
});

test("other modifiers make another key, so AltGr still types", () => {
  expect(isPressed("F1", press("F1", "F1", { shiftKey: true }), false)).toBe(false);
  expect(isPressed("CmdOrCtrl+E", press("€", "KeyE", { ctrlKey: true, altKey: true }), false)).toBe(false);
});

test("keys work on French, Russian and Dvorak layouts", () => {
  expect(isPressed("CmdOrCtrl+1", press("&", "Digit1", { ctrlKey: true }), false)).toBe(true);
  expect(isPressed("CmdOrCtrl+S", press("ы", "KeyS", { ctrlKey: true }), false)).toBe(true);
  expect(isPressed("CmdOrCtrl+O", press("o", "KeyS", { ctrlKey: true }), false)).toBe(true);
  expect(isPressed("CmdOrCtrl+S", press("o", "KeyS", { ctrlKey: true }), false)).toBe(false);
});

test("no two commands share a key, and the tutorial lists each", () => {
  const keys = Object.values(COMMANDS).map(({ key }) => describeKey(key, false));
  expect(new Set(keys).size).toBe(keys.length);
  const tutorial = readFileSync("docs/tutorial.md", "utf8");
  expect(keys.filter((key) => !tutorial.includes(`\`${key}\``))).toEqual([]);
});
