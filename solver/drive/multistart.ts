import type { Attempt } from "./attempt.ts";
import type { MethodEntry } from "./methods.ts";
import type { Run } from "./run.ts";
import { createStarts } from "./starts.ts";

/** A local optimum, and how many starts ended in it. */
export interface Basin {
  readonly attempt: Attempt;
  hits: number;
}

export interface Search {
  readonly best: Attempt;
  /** Best first. */
  readonly basins: readonly Basin[];
  /** How many starts were tried before the run was interrupted. */
  readonly tried: number;
}

function isSameOptimum(a: Attempt, b: Attempt): boolean {
  if (!a.isLevelWith(b)) return false;
  // The optima of a convex problem form one connected set.
  if (a.run.structure !== "nonconvex") return true;
  return a.proposal.x.every(
    (value, j) => Math.abs(value - b.proposal.x[j]) <= 1e-3 * (Math.abs(value) + Math.abs(b.proposal.x[j])) + 1e-4,
  );
}

/** Solves from `start`, and from as many seeded further starts as the options ask for. */
export function searchFromStarts(run: Run, { strategy, again = strategy }: MethodEntry, start: Float64Array): Search {
  let best = strategy(run, start);
  if (run.options.starts === 1) return { best, basins: [], tried: 1 };
  const basins: Basin[] = [];
  const keep = (attempt: Attempt): void => {
    if (!attempt.isOptimal) return;
    const known = basins.find((basin) => isSameOptimum(basin.attempt, attempt));
    if (known) known.hits++;
    else basins.push({ attempt, hits: 1 });
  };
  keep(best);
  const nextStart = createStarts(run, start, run.options.seed);
  let tried = 1;
  for (; tried < run.options.starts && !run.interruption(); tried++) {
    const drawn = nextStart();
    if (!drawn) continue;
    const attempt = again(run, drawn);
    keep(attempt);
    if (attempt.beats(best) && !(run.interruption() && best.isOptimal && !attempt.isOptimal)) best = attempt;
  }
  return {
    best,
    basins: basins.sort((a, b) => a.attempt.separation.objective - b.attempt.separation.objective),
    tried,
  };
}
