import type { Problem } from "../problem.ts";

export interface ExtraVariable {
  readonly name: string;
  readonly lower: number;
  readonly start: number;
}

/** The problem with further variables after its own. They are in no block, so no result shows them. */
export function withVariables(problem: Problem, extras: readonly ExtraVariable[]): Problem {
  const append = (values: Float64Array, pick: (extra: ExtraVariable) => number): Float64Array =>
    Float64Array.from([...values, ...extras.map(pick)]);
  return {
    ...problem,
    names: [...problem.names, ...extras.map(({ name }) => name)],
    lower: append(problem.lower, ({ lower }) => lower),
    upper: append(problem.upper, () => Infinity),
    start: append(problem.start, ({ start }) => start),
  };
}

/** The problem with each inequality tightened by its margin. */
export function withMargins(problem: Problem, margins: readonly number[]): Problem {
  const { graph } = problem;
  const constraints = problem.constraints.map((constraint, k) =>
    margins[k] && !constraint.equality
      ? { ...constraint, node: graph.apply("add", constraint.node, graph.constant(margins[k])) }
      : constraint,
  );
  return { ...problem, constraints };
}
