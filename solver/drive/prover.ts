import { createHintProgram } from "../subsolve/hint-program.ts";
import { heightOf } from "../separate/peak.ts";
import type { Separation } from "../separate/separation.ts";
import type { Problem } from "../model/problem.ts";
import { prove } from "../certify/prove.ts";
import type { Proof, Witness } from "../certify/types.ts";
import type { Clock, Run } from "./run.ts";

/** Milliseconds that the proof may still take once the run's own time is up. */
const GRACE = 250;
/** How many peaks of each piece the proof is told of. */
const HINTS = 3;

/** Proves points against the problem as the user stated it, within one budget of time for the whole job. */
export class Prover {
  spentMs = 0;
  readonly #clock: Clock;
  readonly #problem: Problem;

  constructor(clock: Clock, problem: Problem) {
    this.#clock = clock;
    this.#problem = problem;
  }

  get hasTime(): boolean {
    return this.spentMs < 1000 * this.#clock.options["proof.timeLimit"];
  }

  prove({ model }: Run, x: Float64Array, { peaks }: Separation, inequalityCeiling?: number): Proof {
    const { options, observer, deadline } = this.#clock;
    const problem = this.#problem;
    const began = performance.now();
    const end = Math.min(began + 1000 * options["proof.timeLimit"] - this.spentMs, Math.max(deadline, began + GRACE));
    const hints = model.pieces.flatMap(({ constraint }, p) =>
      constraint < problem.constraints.length
        ? peaks[p].slice(0, HINTS).map(({ point }) => ({ constraint, point }))
        : [],
    );
    const mustStop = (): boolean => performance.now() > end || observer.isCancelled?.() === true;
    const proof = prove(problem, x.subarray(0, problem.names.length), {
      tolerance: options.tolerance,
      inequalityCeiling,
      hints,
      createProgram: createHintProgram,
      mustStop,
    });
    this.spentMs += performance.now() - began;
    return proof;
  }
}

/** Tells the searches of the violations that they had missed at x. Returns whether there were any. */
export function learnFrom(run: Run, x: Float64Array, { tops }: Separation, violations: readonly Witness[]): boolean {
  const { pieces } = run.model;
  const missed = violations.filter(({ constraint, point }) =>
    pieces.some(({ g, constraint: owner }, p) => {
      if (owner !== constraint || g.dimension === 0) return false;
      const seen = Math.max(0, tops[p]);
      return (
        heightOf(g.value(x, point)) > 2 * seen + 0.1 * run.options.tolerance ||
        heightOf(g.value(x, point)) > seen + 10 * run.options.tolerance + 1e-3 * seen
      );
    }),
  );
  for (const witness of missed) {
    run.clock.witnesses.push(witness);
    pieces.forEach(({ constraint }, p) => {
      if (constraint === witness.constraint) run.searches[p].remember(witness.point);
    });
  }
  return missed.length > 0;
}
