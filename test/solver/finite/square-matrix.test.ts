import { expect, test } from "vitest";
import { SquareMatrix } from "../../../solver/finite/square-matrix.ts";
import { createRandom } from "../../../solver/random.ts";

test.each([
  [5, 5],
  [49, 52],
  [130, 132],
])("elimination inverts a matrix of size %i, in rows of %i", (size, stride) => {
  const random = createRandom(size);
  const columns = Float64Array.from(
    { length: size * size },
    (_, at) => random() - 0.5 + (at % (size + 1) === 0 ? size : 0),
  );
  const inverse = new SquareMatrix(size);
  const product = new Float64Array(size);
  // Only the vector kernels pad their rows, so this also shows that they were assembled and are in use.
  expect(inverse.stride).toBe(stride);
  for (let k = 0; k < size; k++) {
    inverse.multiply(columns, k * size, product);
    inverse.eliminate(k, product);
  }
  for (let k = 0; k < size; k++) {
    inverse.multiply(columns, k * size, product);
    expect(Math.max(...product.map((value, j) => Math.abs(value - Number(j === k))))).toBeLessThan(1e-13);
  }
});
