import type { Peak } from "./peak.ts";

/**
 * Nelder and Mead's simplex search, for the corners and ridges on which Newton steps fail.
 * `visit` moves a point into the index set and evaluates it; `reach` is the first simplex's size on each axis.
 */
export function climbBySimplex(start: Peak, reach: Float64Array, visit: (point: Float64Array) => Peak): Peak {
  const dimension = start.point.length;
  const vertices = [start];
  for (let axis = 0; axis < dimension; axis++) {
    const shifted = (sign: number): Peak =>
      visit(start.point.map((value, j) => (j === axis ? value + sign * reach[j] : value)));
    const ahead = shifted(1);
    vertices.push(ahead.point[axis] - start.point[axis] > reach[axis] / 2 ? ahead : shifted(-1));
  }
  for (let round = 0; round < 150 * Math.min(dimension, 6); round++) {
    if (vertices.some(({ value }) => Number.isNaN(value))) break;
    vertices.sort((a, b) => b.value - a.value);
    const [best, worst] = [vertices[0], vertices[dimension]];
    if (best.value - worst.value <= Number.EPSILON * Math.abs(best.value)) break;
    if (best.point.every((value, j) => Math.abs(value - worst.point[j]) <= 1e-14 * reach[j])) break;
    const centre = worst.point.map(
      (value, j) => vertices.reduce((sum, { point }) => sum + point[j], -value) / dimension,
    );
    const along = (length: number): Peak => visit(centre.map((value, j) => value + length * (value - worst.point[j])));
    let next = along(1);
    if (next.value > best.value) {
      const further = along(2);
      if (further.value > next.value) next = further;
    } else if (next.value <= vertices[dimension - 1].value) next = along(next.value > worst.value ? 0.5 : -0.5);
    if (!(next.value <= worst.value)) vertices[dimension] = next;
    else
      for (let k = 1; k <= dimension; k++)
        vertices[k] = visit(vertices[k].point.map((value, j) => (value + best.point[j]) / 2));
  }
  return vertices.reduce((best, vertex) => (Number.isNaN(best.value) || vertex.value <= best.value ? best : vertex));
}
