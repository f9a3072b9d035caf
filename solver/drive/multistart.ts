import { outranks, type Attempt } from "./attempt.ts";
import type { Run } from "./run.ts";
import { createStarts } from "./starts.ts";

/** A local optimum, and how many starts ended in it. */
export interface Basin {
  readonly attempt: Attempt;
  hits: number;
}

/** Optima count as one where their objectives agree to the first of these, and their variables to the second. */
const SAME_OBJECTIVE = { relative: 1e-6, absolute: 1e-8 };
const SAME_VARIABLE = { relative: 2e-3, absolute: 1e-4 };

function agree(a: number, b: number, { relative, absolute }: typeof SAME_OBJECTIVE): boolean {
  return Math.abs(a - b) <= relative * Math.abs(a) + absolute;
}

function isSameOptimum(a: Attempt, b: Attempt): boolean {
  if (!agree(a.objective, b.objective, SAME_OBJECTIVE)) return false;
  // The optima of a convex problem form one connected set.
  return (
    a.run.structure !== "nonconvex" || a.proposal.x.every((value, j) => agree(value, b.proposal.x[j], SAME_VARIABLE))
  );
}

/** The starts that the option `starts` asks for, and where they led. */
export class Starts {
  /** Best first. Empty for a single start. */
  basins: Basin[] = [];
  /** How many were tried before the run was interrupted. */
  tried = 0;
  readonly #run: Run;
  readonly #descend: (start: Float64Array) => Attempt;

  constructor(run: Run, descend: (start: Float64Array) => Attempt) {
    this.#run = run;
    this.#descend = descend;
  }

  /** Solves from `start` and from the seeded further starts, and gives the best attempt. */
  tryAll(start: Float64Array): Attempt {
    const run = this.#run;
    let best = this.#descend(start);
    this.basins = [];
    this.tried = 1;
    if (run.options.starts === 1) return best;
    this.#keep(best);
    const nextStart = createStarts(run, start, run.options.seed);
    for (; this.tried < run.options.starts && !run.interruption(); this.tried++) {
      const drawn = nextStart();
      if (!drawn) continue;
      const made = this.#descend(drawn);
      this.#keep(made);
      if (outranks(made, best) && !(run.interruption() && best.isOptimal && !made.isOptimal)) best = made;
    }
    this.basins.sort((a, b) => a.attempt.objective - b.attempt.objective);
    return best;
  }

  #keep(attempt: Attempt): void {
    if (!attempt.isOptimal) return;
    const known = this.basins.find((basin) => isSameOptimum(basin.attempt, attempt));
    if (known) known.hits++;
    else this.basins.push({ attempt, hits: 1 });
  }
}
