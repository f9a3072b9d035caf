import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { complete } from "../../../renderer/editor/completion.ts";
import { highlightedPieces } from "../../../renderer/editor/highlighting.ts";

function offered(doc, explicit = false) {
  const found = complete(new CompletionContext(EditorState.create({ doc }), doc.length, explicit));
  return found?.options.map(({ label }) => label) ?? [];
}

test("the user's own names are offered, though the text is not whole", () => {
  const head = "param rate = 2\nvar radius, rail[1:n] in [0, range] start 1\nlet ramp(raw) = raw\n";
  expect(offered(`${head}minimize (1 + ra`)).toEqual(["rate", "radius", "rail", "ramp"]);
});

test("statement words are offered only at the head of a line", () => {
  expect(offered("mini")).toEqual(["minimize"]);
  expect(offered("x <= mi")).toEqual(["min"]);
});

test("options follow the word option, and signs a backslash", () => {
  expect(offered("option spg.")).toContain("spg.eta");
  expect(offered("option to")).not.toContain("tan");
  expect(offered("var \\rh")).toContain("\\rho");
});

test.each(["# a co", "var si", "var a, co", "x <= 1e", "x + s", "var co\nco"])("nothing intrudes on %j", (doc) => {
  expect(offered(doc)).toEqual([]);
});

test("everything is offered on request", () => {
  expect(offered("var x\nx + ", true)).toEqual(expect.arrayContaining(["x", "chebyshev", "pi", "for"]));
});

test("highlighting tells labels, functions, numbers, keywords and comments apart, and loses nothing", () => {
  const text = "wave: sin(x1) + constructor ≤ 1e-3 FOR y in [0, pi] # for <b>\nmin cos";
  const pieces = highlightedPieces(text);
  const styled = (style) => pieces.filter((piece) => piece.style === `code-${style}`).map((piece) => piece.text);
  expect(pieces.map((piece) => piece.text).join("")).toBe(text);
  expect(styled("label")).toEqual(["wave"]);
  expect(styled("function")).toEqual(["sin"]);
  expect(styled("number")).toEqual(["1e-3", "0", "pi"]);
  expect(styled("keyword")).toEqual(["≤", "FOR", "in", "min"]);
  expect(styled("comment")).toEqual(["# for <b>"]);
});
