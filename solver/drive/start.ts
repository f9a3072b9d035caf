/** The point from which a method sets out. */
import { ON_VARIABLES, type NodeId } from "../expression/graph.ts";
import { valuesAt } from "../expression/values.ts";
import { exchange } from "../methods/exchange/exchange.ts";
import { restrictionOf } from "../model/domains.ts";
import type { Constraint, IndexSet, NamedVariables, Problem } from "../model/problem.ts";
import { SINGLE_POINT } from "../model/sign.ts";
import { withVariables } from "../model/transforms/extend.ts";
import type { Transformed } from "../model/transforms/transform.ts";
import { scalarsFor } from "../model/variables.ts";
import { clamp } from "../numeric/dense.ts";
import { isDefined, separate } from "../separate/separation.ts";
import { emptyPiece } from "./faults.ts";
import { prepareRun, type Run } from "./run.ts";
import { scatterAround } from "./starts.ts";

/** How deeply domains may be nested, as in log(log(x)). */
const MOST_LAYERS = 4;
/** How many random points are tried where the domains' own conditions lead nowhere, as after an overflow. */
const RANDOM_POINTS = 32;

/** The text's start, with the overrides that fit it, within the bounds. */
export function chooseStart({ start, blocks, lower, upper }: Problem, overrides: NamedVariables = {}): Float64Array {
  const x = start.slice();
  for (const block of blocks) {
    const scalars = Object.hasOwn(overrides, block.name) ? scalarsFor(block, overrides[block.name]) : null;
    if (scalars) x.set(scalars, block.offset);
  }
  return x.map((value, j) => clamp(value, lower[j], upper[j]));
}

interface Approach {
  /** Whether an argument may stay on the edge of a domain that includes it. */
  readonly edgesAllowed: boolean;
  /** The side to which a denominator that is 0 is moved. */
  readonly side: 1 | -1;
}

const APPROACHES: readonly Approach[] = [
  { edgesAllowed: false, side: 1 },
  { edgesAllowed: true, side: 1 },
  { edgesAllowed: true, side: -1 },
];

/** Maximise the depth, up to 1, at which the arguments that have a value at x lie inside their domains. */
function depthProblem(problem: Problem, x: Float64Array, { edgesAllowed, side }: Approach): Problem {
  const { graph } = problem;
  const shortfall = graph.variable(problem.names.length);
  const depth = graph.apply("subtract", graph.constant(1), shortfall);
  const conditionsOf = (root: NodeId, indexSet: IndexSet): Constraint[] => {
    const corner = indexSet.ranges.map(([[low]]) => low);
    const restrictions = graph.reachable([root], ON_VARIABLES).flatMap((node) => restrictionOf(graph, node) ?? []);
    const values = valuesAt(
      graph,
      restrictions.map(({ argument }) => argument),
      x,
      corner,
    );
    return restrictions.flatMap(({ argument, within, isPole }, k) => {
      if (!graph.dependsOn(argument, ON_VARIABLES) || !Number.isFinite(values[k])) return [];
      const isFree = within.low === -Infinity && within.high === Infinity;
      const ends = !isFree
        ? [within.low, within.high]
        : (Math.sign(values[k]) || side) > 0
          ? [0, Infinity]
          : [-Infinity, 0];
      return ends.flatMap((end, isUpper) => {
        if (!Number.isFinite(end)) return [];
        const excess = isUpper
          ? graph.apply("subtract", argument, graph.constant(end))
          : graph.apply("subtract", graph.constant(end), argument);
        const node = edgesAllowed && !isPole ? excess : graph.apply("add", excess, depth);
        return { label: "domain", line: 0, node, equality: false, indexSet, definesLevel: false };
      });
    });
  };
  const constraints = [{ node: problem.objective, indexSet: SINGLE_POINT }, ...problem.constraints].flatMap(
    ({ node, indexSet }) => conditionsOf(node, indexSet),
  );
  return {
    ...withVariables(problem, [{ name: "shortfall", lower: 0, start: 1 }]),
    sense: "minimize",
    objective: shortfall,
    level: null,
    constraints,
  };
}

function* pointsInward(run: Run, prepared: Transformed, start: Float64Array): Generator<Float64Array> {
  const complete = (x: Float64Array): Float64Array => prepared.forward(prepared.back(x));
  const finite = (x: Float64Array): Float64Array => x.map((value) => (Number.isFinite(value) ? value : 0));
  for (const approach of APPROACHES) {
    for (let layer = 0, x = finite(start), known = 0; layer < MOST_LAYERS; layer++) {
      const problem = depthProblem(prepared.problem, x, approach);
      if (problem.constraints.length <= known) break;
      known = problem.constraints.length;
      const inner = prepareRun(run.clock, problem);
      const from = Float64Array.of(...x, 1);
      if (!isDefined(separate(inner, from, Infinity))) break;
      x = exchange({ ...inner, start: from, record: () => undefined }).x.slice(0, x.length);
      yield complete(x);
    }
  }
  const { model } = run;
  const draws = [finite(start), start.map((_, j) => clamp(0, model.lower[j], model.upper[j]))].map((centre, k) =>
    scatterAround(model, centre, k),
  );
  for (let k = 0; k < RANDOM_POINTS; k++) yield complete(draws[k % 2]());
}

/** The start if the model has a value there, and else a point where it has. Null where none is found, or a set is empty. */
export function definedStart(run: Run, prepared: Transformed, start: Float64Array): Float64Array | null {
  const first = separate(run, start, Infinity);
  if (isDefined(first)) return emptyPiece(run, first) === undefined ? start : null;
  for (const x of run.structure === "linear" ? [] : pointsInward(run, prepared, start)) {
    if (run.interruption()) break;
    if (isDefined(separate(run, x, Infinity))) return x;
  }
  return null;
}
