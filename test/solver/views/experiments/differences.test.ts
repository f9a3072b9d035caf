import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareSettings } from "../../../../solver/views/experiments/setting-differences.ts";
import {
  counterparts,
  foldUnchanged,
  lineDifferences,
  splitAtChange,
} from "../../../../solver/views/experiments/text-differences.ts";

const side = (lines, name) => lines.filter((line) => line[name] !== null);

describe("differences of texts", () => {
  it("numbers the lines on both sides, whatever their line ends", () => {
    expect(lineDifferences("a\r\nb\r\nc", "a\nB\nc\n").map(Object.values)).toEqual([
      ["same", "a", 1, 1],
      ["removed", "b", 2, null],
      ["added", "B", null, 2],
      ["same", "c", 3, 3],
    ]);
  });

  it("holds both texts whole", () => {
    const lines = fc.array(fc.constantFrom("a", "b", "c", "", "__proto__"));
    const join = (list) => list.map((line) => `${line}\n`).join("");
    const property = fc.property(lines, lines, (before, after) => {
      const found = lineDifferences(join(before), join(after));
      expect(side(found, "before").map((line) => line.text)).toEqual(before);
      expect(side(found, "after").map((line) => line.text)).toEqual(after);
    });
    fc.assert(property, { seed: 1 });
  });

  it("shows long texts with nothing in common as replaced", () => {
    const text = (word) => Array.from({ length: 3000 }, (_, i) => word + i).join("\n");
    const found = lineDifferences(text("a"), text("b"));
    expect([side(found, "before").length, side(found, "after").length, found.length]).toEqual([3000, 3000, 6000]);
  });

  it("finds the words that changed within a replaced line", () => {
    const pairs = counterparts(lineDifferences("x <= 1.5 + y\nsame\ngone", "x <= 1.25 + y\nsame"));
    expect(Array.from(pairs, ([line, other]) => splitAtChange(line.text, other))).toEqual([
      ["x <= ", "1.5", " + y"],
      ["x <= ", "1.25", " + y"],
    ]);
    expect(splitAtChange("a + a", "a + a + a")).toEqual(["a + a", "", ""]);
  });

  it("folds the lines far from a change", () => {
    const folded = foldUnchanged(lineDifferences("1\n2\n3\n4\n5\n6", "1\n2\n3\nx\n5\n6"), 1);
    expect(folded.map((line) => line.text ?? line.count)).toEqual([2, "3", "4", "x", "5", 1]);
  });
});

describe("differences of settings", () => {
  it("marks what differs, what one run lacks, and what is shared", () => {
    const rows = compareSettings([
      { parameters: { w: [1, 2], constructor: 3 }, options: { seed: 1, strict: false } },
      { parameters: { w: [1, 2] }, options: { seed: 1, strict: true }, start: { x: 0 } },
    ]);
    expect(rows.map(Object.values)).toEqual([
      [
        "parameter",
        "w",
        [
          [1, 2],
          [1, 2],
        ],
        false,
      ],
      ["parameter", "constructor", [3, null], true],
      ["option", "strict", [false, true], true],
      ["option", "seed", [1, 1], false],
      ["start", "x", [null, 0], true],
    ]);
  });
});
