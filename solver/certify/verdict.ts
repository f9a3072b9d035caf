import { finiteOrNull } from "../numeric/dense.ts";
import type { Problem } from "../model/problem.ts";
import { highestFirst, type Findings, type Sample } from "./search/findings.ts";
import type { Proof, Verdict } from "./types.ts";

/** What has been shown of a constraint, or of one sign of an equality, on its index set or a part of that. */
export interface Side {
  readonly constraint: number;
  readonly bound: number;
  readonly findings: Findings;
}

/** The conditions of stability that are not proved below 0. No tolerance applies to them. */
export function openConditions({ constraints }: Problem, bounds: readonly number[]): number[] {
  const open = [];
  for (let k = 0; k < bounds.length; k++) if (constraints[k].strict && !(bounds[k] < 0)) open.push(k);
  return open;
}

export function judge(problem: Problem, sides: readonly Side[], tolerance: number): Proof {
  const { constraints } = problem;
  const bounds = new Array<number>(constraints.length).fill(-Infinity);
  const tops = bounds.slice();
  const excesses: (Sample & { readonly constraint: number })[] = [];
  let bound = -Infinity;
  let worst = -Infinity;
  let highest: Side | undefined;
  let isViolated = false;
  for (let k = 0; k < sides.length; k++) {
    const { constraint, findings, bound: own } = sides[k];
    bound = Math.max(bound, own);
    bounds[constraint] = Math.max(bounds[constraint], own);
    isViolated ||= findings.certain > tolerance;
    if (findings.certain > -Infinity) excesses.push(...findings.tops().map((top) => ({ constraint, ...top })));
    if (findings.best === undefined) continue;
    // Rounding can put a computed value above the bound on the exact one.
    const value = Math.min(findings.best.value, own);
    tops[constraint] = Math.max(tops[constraint], value);
    if (highest !== undefined && !(value > worst)) continue;
    highest = sides[k];
    worst = value;
  }
  const isProved = bound <= tolerance && openConditions(problem, bounds).length === 0;
  const verdict: Verdict = isViolated ? "violated" : isProved ? "proved" : "sampled";
  const at = highest && {
    constraint: highest.constraint,
    label: constraints[highest.constraint].label,
    indexNames: constraints[highest.constraint].indexSet.names,
    index: highest.findings.start,
  };
  return {
    feasibility: { verdict, worst: finiteOrNull(worst), bound: finiteOrNull(bound), at: at ?? null },
    bounds,
    tops,
    violations: excesses
      .sort(highestFirst)
      .map(({ constraint, point }) => ({ constraint, point: Float64Array.from(point) })),
  };
}
