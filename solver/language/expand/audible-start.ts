/** A size that is 0 has no level and no slope, so a mask with a floor cannot be solved from there. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";

/** A size that must stay away from 0 on an index set, and the least that it should be. */
export interface Floor {
  readonly size: NodeId;
  readonly least: NodeId;
  readonly indexSet: IndexSet;
}

const SAMPLES = 12;
const MOST_FLOORS = 8;
const MOST_CANDIDATES = 16;
/** A later candidate must be this much flatter, so that rounding does not decide among equals. */
const CLEARLY_FLATTER = 1.01;

function samplesOf({ ranges }: IndexSet): number[][] {
  return Array.from({ length: ranges.length === 0 ? 1 : SAMPLES }, (_, k) =>
    ranges.map((union) => {
      const [low, high] = union[k % union.length];
      const share = (k + 0.5) / SAMPLES;
      if (Number.isFinite(high - low)) return low + share * (high - low);
      return low > -Infinity ? low + share / (1 - share) : Math.min(0, high) - share / (1 - share);
    }),
  );
}

/**
 * The start, moved where it leaves one of the sizes at 0: along the variable, or all of them together, that makes the sizes
 * flattest, and as far as the floors ask. A flat response has no zero that would divide its band into parts of opposite sign.
 */
export function audibleStart(
  problem: Problem,
  allFloors: readonly Floor[],
  isGiven: (variable: number) => boolean,
): Float64Array {
  const { graph, start, lower, upper } = problem;
  const stride = Math.ceil(allFloors.length / MOST_FLOORS);
  const floors = allFloors.filter((_, k) => k % stride === 0);
  const measure = (x: Float64Array): number[][] =>
    floors.flatMap(({ size, least, indexSet }) =>
      samplesOf(indexSet).map((point) => valuesAt(graph, [size, least], x, point)),
    );
  if (measure(start).every(([size]) => size !== 0)) return start;
  const free = graph
    .reachable(
      floors.map(({ size }) => size),
      ON_VARIABLES,
    )
    .flatMap((node) => (graph.kind[node] === "variable" && !isGiven(graph.value[node]) ? [graph.value[node]] : []));
  const moved = (variables: readonly number[], step: number): Float64Array => {
    const x = start.slice();
    for (const j of variables) x[j] = clamp(x[j] + (x[j] < upper[j] ? step : -step), lower[j], upper[j]);
    return x;
  };
  let best = { flatness: 0, x: start };
  for (const variables of [...free.slice(0, MOST_CANDIDATES).map((j) => [j]), free]) {
    const samples = measure(moved(variables, 1));
    const sizes = samples.map(([size]) => size);
    const flatness = Math.min(...sizes) / Math.max(...sizes);
    const step = Math.max(...samples.map(([size, least]) => least / size));
    if (flatness > CLEARLY_FLATTER * best.flatness)
      best = { flatness, x: moved(variables, step > 0 && step < Infinity ? step : 1) };
  }
  return best.x;
}
