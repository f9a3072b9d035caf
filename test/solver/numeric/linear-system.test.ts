import { expect, test } from "vitest";
import { Balls } from "../../../solver/numeric/intervals/balls.ts";
import { solveVerified } from "../../../solver/numeric/intervals/linear-system.ts";
import { createRandom } from "../../../solver/numeric/random.ts";

/** Whole numbers, so that the side is exact; and a diagonal of zeros, so that pivots must be looked for. */
function plant(size: number) {
  const random = createRandom(size);
  const whole = () => Math.floor(200 * random()) - 100 || 1;
  const solution = Array.from({ length: size }, whole);
  const [matrix, side] = [new Balls(size * size), new Balls(size)];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      matrix.set(i * size + j, i === j && size > 1 ? 0 : whole());
      side.centres[i] += matrix.centres[i * size + j] * solution[j];
    }
  }
  return { matrix, side, solution };
}

test.each([1, 2, 3, 4, 5, 8, 11, 38, 131])("a verified solve of size %i holds the solution closely", (size) => {
  const { matrix, side, solution } = plant(size);
  const { centres, radii } = solveVerified(matrix, side, () => false)!;
  solution.forEach((value, j) => expect(Math.abs(centres[j] - value)).toBeLessThanOrEqual(radii[j]));
  expect(Math.max(...radii)).toBeLessThan(1e-6);
});

test.each([2, 5, 12])("a singular matrix of size %i is not proved regular", (size) => {
  const { matrix, side } = plant(size);
  for (let j = 0; j < size; j++) matrix.set((size - 1) * size + j, 3 * matrix.centres[j]);
  expect(solveVerified(matrix, side, () => false)).toBeNull();
});

test("a large solve stops when it is asked to", () => {
  const { matrix, side } = plant(200);
  expect(solveVerified(matrix, side, () => true)).toBeNull();
});
