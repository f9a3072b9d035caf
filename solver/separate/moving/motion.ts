import type { Piece } from "../../evaluate/model.ts";
import { addScaled, largest } from "../../numeric/dense.ts";

/** A pivot below this share of its matrix means that the peak is not isolated. */
const SINGULAR = 1e-11;

/** Solves by elimination, in place. Each row holds its right-hand sides after its entries. False if the matrix is singular. */
function eliminate(rows: Float64Array[]): boolean {
  const count = rows.length;
  const size = Math.max(...rows.map((row) => largest(row, 0, count)));
  for (let k = 0; k < count; k++) {
    const best = rows.reduce((most, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[most][k]) ? i : most), k);
    const pivot = rows[best][k];
    if (!(Math.abs(pivot) > SINGULAR * size)) return false;
    const row = rows[best].map((entry) => entry / pivot);
    [rows[best], rows[k]] = [rows[k], row];
    for (const other of rows) if (other !== row) addScaled(other, 0, -other[k], row, 0, row.length);
  }
  return true;
}

/**
 * Adds to `hessian`, which is in variables divided by `scales`, the weighted curvature that a peak's value gains because its place and its weights move with x.
 * With w for those that are free to, and L for the piece, that is −L_xw (L_ww)⁻¹ L_wx where the weights add up to 1.
 */
export function addSaddleMotion(
  { g, indexSet, moving }: Piece,
  x: Float64Array,
  point: Float64Array,
  weight: number,
  scales: Float64Array,
  hessian: Float64Array,
): void {
  const [size, dimension] = [x.length, g.dimension];
  const isWeight = (axis: number): boolean => axis >= (moving?.host.names.length ?? dimension);
  const free = [...point.keys()].filter((axis) =>
    isWeight(axis) ? point[axis] > 0 : !indexSet.ranges[axis].flat().includes(point[axis]),
  );
  const slopes = new Float64Array(1 + dimension + dimension ** 2);
  const mixed = new Float64Array(dimension * size);
  g.slopes(x, point, 1, slopes);
  g.mixed(x, point, mixed);
  mixed.forEach((entry, k) => (mixed[k] = entry * scales[k % size]));
  const rows = free.map((axis) =>
    Float64Array.of(
      ...free.map((other) => slopes[1 + dimension * (1 + axis) + other]),
      Number(isWeight(axis)),
      ...mixed.subarray(axis * size, (axis + 1) * size),
    ),
  );
  rows.push(Float64Array.of(...free.map((axis) => Number(isWeight(axis))), 0, ...new Float64Array(size)));
  if (!eliminate(rows) || !rows.every((row) => largest(row) < Infinity)) return;
  free.forEach((axis, k) => {
    for (let j = 0; j < size; j++)
      addScaled(hessian, j * size, -weight * mixed[axis * size + j], rows[k], rows.length, size);
  });
}
