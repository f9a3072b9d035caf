/** The whole numbers that make the largest of some linear forms least, by branch and bound in a reduced basis. */
import { dot } from "../../numeric/dense.ts";
import { DenseMaster } from "../../subsolve/lp.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";

/** terms · t + constant is to be at most the level if it is an error, and at most 0 if not. Errors are of about 1. */
export interface Form {
  readonly terms: Float64Array;
  readonly constant: number;
  readonly isError: boolean;
}

interface Node {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bound: number;
}

/** A subtree must promise this share of the best level. */
const WORTHWHILE = 1e-5;
/** A coordinate whose rounding moves no form by more than this is not branched on. */
const NEGLIGIBLE = 1e-7;
/** What rounding those may add to a limit. */
const LIMIT_TOLERANCE = 1e-5;
/** No step is sought that moves a form by more than this. */
const REACH = 1e6;

/**
 * The points found with levels below `cutoff`, best first, from at most `budget` linear programs. The last coordinates
 * are the coarsest and are settled first, so that a dive is Babai's rounding with the rest refitted at each step.
 */
export function closestPoints(
  forms: readonly Form[],
  cutoff: number,
  budget: number,
  mustStop: () => boolean,
): { t: number[]; level: number }[] {
  const size = forms[0].terms.length;
  const lengths = new Float64Array(size).map(
    (_, k) => forms.reduce((most, { terms }) => Math.max(most, Math.abs(terms[k])), 0) || 1,
  );
  const set = new Polyhedron(size + 1);
  const row = new Float64Array(size + 1);
  for (const { terms, constant, isError } of forms) {
    for (let k = 0; k < size; k++) row[k] = terms[k] / lengths[k];
    row[size] = isError ? -1 : 0;
    set.add(row, 0, 1, -constant, NEGLIGIBLE);
  }
  const [lower, upper] = [row.map(() => -REACH).with(size, 0), row.map(() => REACH).with(size, Infinity)];
  set.lower.set(lower);
  set.upper.set(upper);
  const master = new DenseMaster(set, row.map(() => 0).with(size, 1), new Float64Array(size + 1));
  const found: { t: number[]; level: number }[] = [];
  const waiting: Node[] = [{ lower, upper, bound: 0 }];
  let [best, solved] = [cutoff, 0];
  const promises = (bound: number): boolean => bound < best * (1 - WORTHWHILE);
  while (waiting.length > 0 && solved < budget && !mustStop()) {
    const next = waiting.reduce((least, { bound }, k) => (bound < waiting[least].bound ? k : least), 0);
    let [node] = waiting.splice(next, 1);
    while (promises(node.bound) && solved++ < 2 * budget) {
      master.setBounds(node.lower, node.upper);
      const { status, x } = master.solve();
      if (status !== "optimal" || !promises(x[size])) break;
      const t = lengths.map((length, k) => x[k] / length);
      const k = t.findLastIndex((value, j) => Math.abs(value - Math.round(value)) * lengths[j] > 10 * NEGLIGIBLE);
      if (k < 0) {
        const whole = t.map(Math.round);
        const level = levelAt(forms, whole);
        if (level < best) found.unshift({ t: [...whole], level: (best = level) });
        break;
      }
      const below = { ...node, upper: node.upper.with(k, Math.floor(t[k]) * lengths[k]), bound: x[size] };
      const above = { ...node, lower: node.lower.with(k, Math.ceil(t[k]) * lengths[k]), bound: x[size] };
      const isAboveNearer = Math.round(t[k]) > t[k];
      waiting.push(isAboveNearer ? below : above);
      node = isAboveNearer ? above : below;
    }
  }
  return found;
}

/** Infinity where a limit is broken. */
function levelAt(forms: readonly Form[], t: Float64Array): number {
  return forms.reduce((most, { terms, constant, isError }) => {
    const value = dot(terms, 0, t, 0, t.length) + constant;
    return isError ? Math.max(most, value) : value > LIMIT_TOLERANCE ? Infinity : most;
  }, 0);
}
