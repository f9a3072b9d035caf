import { expect, test, vi } from "vitest";
import { latestOnly } from "../../../renderer/api/latest.ts";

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
