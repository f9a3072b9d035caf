/** The top of a smooth curve near its highest sample, by interpolation in doubles. */

export interface Summit {
  readonly at: number;
  readonly height: number;
  /** About how far off the height may be. It is large at a corner, and may be NaN. */
  readonly doubt: number;
}

/** With five samples between two peaks, this many give the height to ten digits. */
const MOST_NODES = 22;
const NEWTON_STEPS = 8;

/** `values[top]` times `sign` is no lower than its neighbours. Nodes are added until the height is known to `accuracy`. */
export function summitNear(
  points: readonly number[],
  values: readonly number[],
  top: number,
  sign: number,
  accuracy: number,
): Summit {
  const centre = points[top];
  const before = Math.max(0, top - 1);
  const after = Math.min(points.length - 1, top + 1);
  const reach = Math.max(centre - points[before], points[after] - centre);
  const low = (points[before] - centre) / reach;
  const high = (points[after] - centre) / reach;
  // Newton's form, with the nearest nodes first. Its last two terms, halfway to a neighbour, stand for its error.
  const nodes: number[] = [];
  const terms: number[] = [];
  let error = Infinity;
  for (let left = top, right = top + 1, weight = 1, last = Infinity; nodes.length < MOST_NODES && error > accuracy;) {
    if (left < 0 && right === points.length) break;
    const next = right === points.length || (left >= 0 && top - left <= right - top) ? left-- : right++;
    const node = (points[next] - centre) / reach;
    let term = sign * values[next];
    for (let k = 0; k < nodes.length; k++) term = (term - terms[k]) / (node - nodes[k]);
    if (nodes.length > 2) error = last + Math.abs(term * weight);
    last = Math.abs(term * weight);
    weight *= (high === 1 ? 0.5 : -0.5) - node;
    nodes.push(node);
    terms.push(term);
  }
  let at = 0;
  let height = terms[0];
  let rise = Infinity;
  for (let steps = 0; steps < NEWTON_STEPS && rise > accuracy / 16; steps++) {
    let [value, slope, bend] = [0, 0, 0];
    for (let k = nodes.length - 1; k >= 0; k--) {
      bend = bend * (at - nodes[k]) + 2 * slope;
      slope = slope * (at - nodes[k]) + value;
      value = value * (at - nodes[k]) + terms[k];
    }
    const next = Math.max(low, Math.min(high, at + (bend < 0 ? -slope / bend : Math.sign(slope) / 4)));
    rise = (slope * (next - at)) / 2;
    height = value + rise;
    at = next;
  }
  // An interpolant is exact at its nodes, so its error counts for little where the top is at one.
  const drop = terms[0] - Math.min(sign * values[before], sign * values[after]);
  const share = Math.min(1, 4 * Math.abs(at) + (error && (16 * error) / drop));
  const rounding = 4 * Number.EPSILON * (Math.abs(height) + (drop * Math.abs(centre)) / reach);
  return { at: centre + at * reach, height, doubt: height >= terms[0] ? error * share + rise + rounding : Infinity };
}
