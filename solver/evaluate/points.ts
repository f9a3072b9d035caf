/** Index points, one after another. */
export interface Points {
  readonly points: Float64Array;
  readonly count: number;
}

/** The one point of a function that has no indices. */
export const NO_INDICES: Points = { points: new Float64Array(0), count: 1 };

export function joinPoints(items: readonly { readonly point: Float64Array }[]): Points {
  const dimension = items.length > 0 ? items[0].point.length : 0;
  const points = new Float64Array(items.length * dimension);
  for (let k = 0; k < items.length; k++) {
    for (let axis = 0; axis < dimension; axis++) points[k * dimension + axis] = items[k].point[axis];
  }
  return { points, count: items.length };
}

export function pointAt({ points, count }: Points, k: number): Float64Array {
  const dimension = points.length / count;
  return points.slice(k * dimension, (k + 1) * dimension);
}
