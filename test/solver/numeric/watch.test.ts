import { expect, test } from "vitest";
import { cholesky } from "../../../solver/numeric/cholesky.ts";
import { setIdentity } from "../../../solver/numeric/dense.ts";
import { watched } from "../../../solver/numeric/watch.ts";

const SIZE = 400;
const factorise = () => cholesky(setIdentity(new Float64Array(SIZE ** 2), SIZE), SIZE, 0, new Float64Array(SIZE ** 2));

test("a factorisation is cut off part way once it is overdue, and the next one is whole", () => {
  let looks = 0;
  expect(
    watched(
      () => ++looks > 3,
      factorise,
      () => -1,
    ),
  ).toBe(-1);
  expect(looks).toBe(4);
  expect(factorise()).toBe(SIZE);
});

test("other errors pass through a watch", () => {
  expect(() =>
    watched(
      () => true,
      () => JSON.parse("{"),
      () => null,
    ),
  ).toThrow(SyntaxError);
});
