/** What keeps the pictures of a problem with very many constraints or variables quick. */
import type { Problem } from "../../model/problem.ts";

/** Each constraint that is looked at must be compiled. Of more than this, only a sample is. */
const MOST_STUDIED = 3000;
const SAMPLED = 300;

/** The positions of all constraints or, of very many, of those named and an even spread of the rest. */
export function sampledPositions({ constraints }: Problem, named: readonly number[]): number[] {
  const count = constraints.length;
  if (count <= MOST_STUDIED) return [...constraints.keys()];
  const spread = Array.from({ length: SAMPLED }, (_, k) => Math.round((k * (count - 1)) / (SAMPLED - 1)));
  return [...new Set([...spread, ...named.filter((position) => position < count)])].sort((a, b) => a - b);
}

/** The positions of all constraints or, of very many, of those that use one of the variables or define the level. */
export function positionsUsing({ graph, constraints }: Problem, variables: readonly number[]): number[] {
  if (constraints.length <= MOST_STUDIED) return [...constraints.keys()];
  const uses = new Uint8Array(graph.kind.length);
  // A node's arguments come before it.
  for (let node = 0; node < uses.length; node++) {
    const isOne = graph.kind[node] === "variable" && variables.includes(graph.value[node]);
    uses[node] = Number(isOne || graph.args[node].some((argument) => uses[argument]));
  }
  return [...constraints.keys()].filter((k) => {
    const { node, definesLevel, indexSet } = constraints[k];
    return definesLevel || [node, ...indexSet.where].some((root) => uses[root]);
  });
}
