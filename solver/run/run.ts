import { compile } from "../compile/compile.ts";
import type { Piece } from "../compile/model.ts";
import { recogniseStructure } from "../compile/structure.ts";
import type { PeakSearch } from "../index-set/peak.ts";
import { createPeakSearch } from "../index-set/search.ts";
import type { Interruption, Task } from "../methods/method.ts";
import type { Options } from "../options.ts";
import type { Problem } from "../problem.ts";
import type { Witness } from "../proof/types.ts";
import type { Iteration, Observer, Structure } from "../result.ts";

/** The clock of one job, and what it has learnt about where the constraints peak. */
export class Job {
  readonly options: Options;
  readonly observer: Observer;
  readonly deadline: number;
  /** Index points that the proof found and the searches had missed. */
  readonly witnesses: Witness[] = [];
  readonly #began = performance.now();
  #iterations = 0;

  constructor(options: Options, observer: Observer, began: number) {
    this.options = options;
    this.observer = observer;
    this.deadline = began + 1000 * options.timeLimit;
  }

  readonly interruption = (): Interruption | null =>
    this.observer.isCancelled?.() ? "cancelled" : performance.now() > this.deadline ? "limit" : null;

  readonly createSearch = (piece: Piece): PeakSearch => {
    const search = createPeakSearch(piece);
    for (const { constraint, point } of this.witnesses) if (constraint === piece.constraint) search.remember(point);
    return search;
  };

  /** Adds the time to an iteration, and reports it. */
  stamp(untimed: Omit<Iteration, "timeMs">): Iteration {
    const iteration = { ...untimed, timeMs: performance.now() - this.#began };
    this.observer.onIteration?.(iteration, ++this.#iterations);
    return iteration;
  }
}

/** A problem, compiled and ready for any number of attempts. */
export interface Run extends Omit<Task, "start" | "record"> {
  readonly job: Job;
  readonly structure: Structure;
}

export function prepareRun(job: Job, problem: Problem): Run {
  const model = compile(problem);
  const structure = recogniseStructure(model);
  model.objective.prepare(false);
  for (const { g, where } of model.pieces) for (const each of [g, ...where]) each.prepare(structure !== "linear");
  const { options, interruption, createSearch } = job;
  return {
    job,
    model,
    options,
    interruption,
    createSearch,
    searches: model.pieces.map(createSearch),
    structure,
  };
}
