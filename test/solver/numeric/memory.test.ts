import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { begin, forgetKept, kernels, reserve } from "../../../solver/numeric/workspace/memory.ts";
import { solve } from "../../../solver/solve.ts";
import { modelOf } from "../models.ts";

const PROBLEMS = readdirSync("test/problems").filter((file) => file.endsWith(".sip") && file !== "fir-long.sip");

/** Overwrites the memory that no running kernel holds. */
function spoilFree(byte) {
  begin();
  new Uint8Array(kernels.memory.buffer).fill(byte, reserve(0));
}

function spoil(byte) {
  forgetKept();
  spoilFree(byte);
}

function pathOf(text, observer?) {
  const { status, iterations } = solve({ text, options: { "proof.timeLimit": 60 } }, observer);
  return [status, ...iterations.map(({ x }) => x)];
}

test.each(PROBLEMS)("%s takes the same steps whatever the memory holds", (file) => {
  const text = readFileSync(`test/problems/${file}`, "utf8");
  spoil(0);
  const clean = pathOf(text);
  // As numbers these bytes are NaN and about 5e303; as whole numbers, −1 and an address far outside the memory.
  for (const byte of [0xff, 0x7e]) {
    spoil(byte);
    expect(pathOf(text, { onIteration: () => spoilFree(byte) })).toEqual(clean);
  }
});

test.each(["kink.sip", "watson-3.sip"])("%s is not disturbed by an observer that solves another problem", (file) => {
  const [text, other] = [file, "fir-lowpass.sip"].map((name) => readFileSync(`test/problems/${name}`, "utf8"));
  const inner = [];
  expect(pathOf(text, { onIteration: (_, count) => count < 3 && inner.push(pathOf(other)) })).toEqual(pathOf(text));
  expect(inner).toEqual([pathOf(other), pathOf(other)]);
});

test("functions go on working after the memory has grown, and after it has been replaced", () => {
  const { g } = modelOf("var a ; a*y^2 <= 0 for y in [0, 1]").pieces[0];
  const value = (a) => g.value(Float64Array.of(a), Float64Array.of(3));
  expect(value(1)).toBe(9);
  begin();
  reserve(2 ** 26);
  expect(kernels.memory.buffer.byteLength).toBeGreaterThan(2 ** 29);
  expect(value(2)).toBe(18);
  forgetKept();
  expect(kernels.memory.buffer.byteLength).toBeLessThan(2 ** 26);
  expect(value(3)).toBe(27);
});

test("asking for more than the memory can hold names the limit, and costs nothing afterwards", () => {
  begin();
  expect(() => [1, 2, 3].map(() => reserve(2 ** 27))).toThrow("limit of 2 GB");
  const { objective } = modelOf("var a ; minimize a^2");
  expect(objective.value(Float64Array.of(3), new Float64Array(0))).toBe(9);
});
