/** Sets the code's quadrature beside rigorous enclosures of the integrals, at some of their arguments. */
import type { Graph } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { exactly, isDefined } from "../../numeric/intervals/interval.ts";
import { integrateAt, roundingOf } from "./interpret.ts";
import type { Program, Routine } from "./program.ts";

export interface QuadratureError {
  readonly samples: number;
  /** The farthest that a value is from an end of its enclosure. */
  readonly error: number;
}

/** An enclosure costs as much as a thousand values. */
const MOST_ENCLOSURES = 12;
const MOST_INTEGRALS = 16;
/** The arguments of an integral that the problem does not use. */
const TRIAL_VALUES = [0.3, 0.7, 1];

/** `met` has the arguments at which the problem uses each integrand. Null where the code has no integral of the problem. */
export function measureQuadrature(
  graph: Graph,
  program: Program,
  x: readonly number[],
  met: ReadonlyMap<Routine, readonly (readonly number[])[]>,
): QuadratureError | null {
  const round = roundingOf(program);
  const errors = program.quadratures.slice(-MOST_INTEGRALS).flatMap((quadrature) => {
    const { node, leaves, integrand } = quadrature;
    const trials = met.get(integrand) ?? TRIAL_VALUES.map((value) => leaves.map(() => round(value)));
    return trials.slice(0, MOST_ENCLOSURES).flatMap((args) => {
      const truth = integralAt(graph, node).range((leaf) =>
        exactly(args[leaves.indexOf(leaf)] ?? x[graph.value[leaf]]),
      );
      const value = integrateAt(quadrature, args, round);
      const error = Math.max(value - truth.low, truth.high - value);
      return isDefined(truth) && Number.isFinite(error) ? error : [];
    });
  });
  return program.quadratures.length === 0 ? null : { samples: errors.length, error: Math.max(0, ...errors) };
}
