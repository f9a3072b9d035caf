import { expect, test, vi } from "vitest";
import { onePerFrame, latestOnly } from "../../../renderer/api/latest.ts";

test("of the inputs that arrive during the work, only the last is worked on", async () => {
  const seen = [];
  const gate = Promise.withResolvers();
  const submit = latestOnly(async (input) => {
    seen.push(input);
    await gate.promise;
  });
  [1, 2, 3, 4].forEach(submit);
  expect(seen).toEqual([1]);
  gate.resolve();
  await vi.waitFor(() => expect(seen).toEqual([1, 4]));
  submit(5);
  await vi.waitFor(() => expect(seen).toEqual([1, 4, 5]));
});

test("each frame draws one input, at most one frame late, and the last is always drawn", () => {
  const frames: (() => void)[] = [];
  vi.stubGlobal("requestAnimationFrame", (callback: () => void) => frames.push(callback));
  const drawn: number[] = [];
  const draw = onePerFrame((input: number) => drawn.push(input));
  const afterFrame = () => (frames.splice(0).forEach((callback) => callback()), drawn.splice(0));
  [1, 2, 3].forEach(draw);
  expect(afterFrame()).toEqual([2]);
  draw(4);
  expect([afterFrame(), afterFrame(), afterFrame()]).toEqual([[3], [4], []]);
  vi.unstubAllGlobals();
});
