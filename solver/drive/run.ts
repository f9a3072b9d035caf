import { compile } from "../evaluate/compile.ts";
import type { Piece } from "../evaluate/model.ts";
import { recogniseStructure } from "../evaluate/structure.ts";
import type { PeakSearch } from "../separate/peak.ts";
import { createPeakSearch } from "../separate/search.ts";
import { TrackingSearch, type Sighting } from "../separate/tracking.ts";
import type { Interruption, MethodInput } from "../methods/method.ts";
import { grouped } from "../language/limits.ts";
import { SettingError, type Options } from "../model/options.ts";
import { watched } from "../numeric/watch.ts";
import type { Problem } from "../model/problem.ts";
import type { SearchProgress } from "./global/record.ts";
import { prepare } from "../model/transforms/prepare.ts";
import type { Transformed } from "../model/transforms/transform.ts";
import { createHintProgram } from "../subsolve/hint-program.ts";
import type { Witness } from "../certify/types.ts";

import type { Iteration } from "../methods/method.ts";
import type { Structure } from "../model/problem.ts";

/** Milliseconds past the limit or Cancel that a method gets to end by itself, and that all else gets to finish. */
export const GRACE_MS = { method: 100, finish: 500 };
/** The dense methods hold a row for every piece. This many entries are 200 MB, of which there are several copies. */
const MOST_ROW_ENTRIES = 25_000_000;

/** The clock of one job, and what it has learnt about where the constraints peak. */
export class Clock {
  readonly options: Options;
  readonly observer: Observer;
  readonly deadline: number;
  /** Index points that the proof found and the searches had missed. */
  readonly witnesses: Witness[] = [];
  /** The same, each with the point at which it was found. */
  readonly sightings: Sighting[] = [];
  readonly #began = performance.now();
  #iterations = 0;
  #stoppedAt: number | undefined;

  constructor(options: Options, observer: Observer, began: number) {
    this.options = options;
    this.observer = observer;
    this.deadline = began + 1000 * options.timeLimit;
  }

  readonly interruption = (): Interruption | null =>
    this.observer.isCancelled?.() ? "cancelled" : performance.now() > this.deadline ? "limit" : null;

  /** The value of `compute`, unless that is still at work `graceMs` after the run had to stop. */
  guard<Value>(graceMs: number, compute: () => Value, fallBack: () => Value): Value {
    const isOverdue = (): boolean => {
      if (!this.interruption()) return false;
      this.#stoppedAt ??= Math.min(performance.now(), this.deadline);
      return performance.now() > this.#stoppedAt + graceMs;
    };
    return watched(isOverdue, compute, fallBack);
  }

  readonly createSearch = (piece: Piece): PeakSearch => {
    const search = createPeakSearch(piece, () => this.interruption() !== null);
    for (const { constraint, point } of this.witnesses) if (constraint === piece.constraint) search.remember(point);
    return piece.g.dimension === 0 || piece.moving || piece.affine
      ? search
      : new TrackingSearch(piece, search, this.sightings);
  };

  get elapsedMs(): number {
    return performance.now() - this.#began;
  }

  /** Adds the time to an iteration, and reports it. */
  stamp(untimed: Omit<Iteration, "timeMs">): Iteration {
    const iteration = Object.assign(untimed, { timeMs: this.elapsedMs });
    this.observer.onIteration?.(iteration, ++this.#iterations);
    return iteration;
  }
}

/** A problem, compiled and ready for any number of attempts. */
export interface Run extends Omit<MethodInput, "start" | "record"> {
  readonly clock: Clock;
  readonly structure: Structure;
}

/** With `mustSample`, the method can take no index set that is too large to sample. */
export function prepareProblem({ options, interruption }: Clock, stated: Problem, mustSample = false): Transformed {
  return prepare(stated, options.tolerance, mustSample, {
    createProgram: createHintProgram,
    mustStop: () => interruption() !== null,
  });
}

export function prepareRun(clock: Clock, problem: Problem): Run {
  const model = compile(problem);
  if (model.pieces.length * model.size > MOST_ROW_ENTRIES) {
    throw new SettingError(
      `The problem's ${grouped(model.pieces.length)} constraints times its ${grouped(model.size)} variables pass the limit of ` +
        `${grouped(MOST_ROW_ENTRIES)}. Only a sparse linear problem or a least-squares fit, by "auto" or "exchange", may be larger.`,
    );
  }
  let structure: Structure = "nonconvex";
  const analyse = (): void => {
    structure = recogniseStructure(model);
    model.objective.prepare(false);
    for (const { g, where, affine } of model.pieces)
      for (const each of affine ? [] : [g, ...where]) each.prepare(structure !== "linear");
  };
  clock.guard(GRACE_MS.finish, analyse, () => undefined);
  const { options, interruption, createSearch } = clock;
  return {
    clock,
    model,
    options,
    interruption,
    createSearch,
    searches: model.pieces.map(createSearch),
    structure,
  };
}

/** How a caller follows and stops a run. */
export interface Observer {
  /** Polled often, so it must be cheap. */
  readonly isCancelled?: () => boolean;
  readonly onIteration?: (iteration: Iteration, count: number) => void;
  /** Called about once a millisecond during a global search. */
  readonly onSearch?: (progress: SearchProgress) => void;
}
