/** Samples the problem with each function's value taken from the code, to see what its arithmetic costs. */
import { formulasOf, type ExactGraph } from "../../expression/digits/exact-graph.ts";
import { Tape } from "../../expression/digits/tape.ts";
import { ON_PLACEHOLDERS, type Graph, type NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { Arithmetic, exactly, isKnown } from "../../numeric/digits/ball.ts";
import { FLOAT_FORMATS } from "../../numeric/float-formats.ts";
import { createRandom } from "../../numeric/random.ts";
import { approximantOf, errorInLastPlaces } from "../approximant.ts";
import { interpret, roundingOf, type IntegralListener } from "./interpret.ts";
import type { Program, Routine } from "./program.ts";

export interface Measurement {
  readonly samples: number;
  /** In the user's sense: the worst case, or the objective where that uses a function. */
  readonly objective: number | null;
  /** The worst case of a fit, in units in the last place of the fitted function. */
  readonly lastPlaces: number | null;
  /** The largest value of the other constraints that use a function. */
  readonly constraint: number | null;
  /** Set where sums or maxima over long data were left out. */
  readonly omitsRows?: true;
}

/** Points for each constraint, unless they would take more than this many operations in all. */
const SAMPLES = { most: 10_000, fewest: 16, operations: 1_500_000, withIntegrals: 200 };
/** Enough to resolve the rounding of doubles after heavy cancellation. */
const REFERENCE = new Arithmetic(160);

interface Call {
  readonly routine: Routine;
  readonly args: readonly NodeId[];
  readonly part: number;
}

/** `root` with the outermost calls in it replaced by further variables, from position `first` on. */
function openCalls(
  graph: Graph,
  root: NodeId,
  known: ReadonlyMap<NodeId, Call>,
  first: number,
): { outer: NodeId; calls: Call[] } {
  const inside = new Set([root]);
  for (const node of inside) if (!known.has(node)) for (const argument of graph.args[node]) inside.add(argument);
  const [calls, rebuilt] = [[] as Call[], new Map<NodeId, NodeId>()];
  for (const node of [...inside].sort((a, b) => a - b)) {
    const call = known.get(node);
    const args = graph.args[node].map((argument) => rebuilt.get(argument) ?? argument);
    rebuilt.set(node, call ? graph.variable(first + calls.push(call) - 1) : graph.rebuild(node, args));
  }
  return { outer: rebuilt.get(root) ?? root, calls };
}

/** The corners first, and then points at random. */
function* pointsOf({ ranges }: IndexSet, count: number, round: (value: number) => number): Generator<number[]> {
  const random = createRandom(1);
  for (let k = 0; k < (ranges.length === 0 ? 1 : count); k++) {
    const point = ranges.map((parts) => {
      const [low, high] = parts[(k >> 1) % parts.length];
      const share = k < 2 * parts.length ? k % 2 : random();
      if (high - low < Infinity) return round(low + (high - low) * share);
      const reach = Math.tan((Math.PI / 2) * random());
      return round(low > -Infinity ? low + reach : high < Infinity ? high - reach : k % 2 ? reach : -reach);
    });
    if (point.every((y, axis) => ranges[axis].some(([low, high]) => low <= y && y <= high))) yield point;
  }
}

/** Null where no function of the code is used. `exact` is the problem's graph, where that keeps its constants. */
export function measure(
  problem: Problem,
  program: Program,
  x: readonly number[],
  exact: ExactGraph | null,
  onIntegral: IntegralListener,
): Measurement | null {
  const { graph, constraints, level, sense } = problem;
  const round = roundingOf(program);
  const known = new Map<NodeId, Call>();
  for (const routine of program.routines)
    for (const { args, results } of routine.uses)
      results.forEach((node, part) => {
        if (graph.args[node].length > 0 && !graph.dependsOn(node, ON_PLACEHOLDERS))
          known.set(node, { routine, args, part });
      });
  const size = graph.reachable(constraints.map(({ node }) => node)).length;
  const count = Math.max(
    SAMPLES.fewest,
    Math.min(
      graph.hasIntegrals ? SAMPLES.withIntegrals : SAMPLES.most,
      Math.floor(SAMPLES.operations / (size + constraints.length)),
    ),
  );
  const variables = level === null ? x : [...x.slice(0, level), 0];
  const balls = exact ? variables.map(exactly) : [];
  let samples = 0;

  /** The largest value, and the largest of `scaled`. */
  function highest(root: NodeId, set: IndexSet, scaled?: (value: number, point: number[]) => number): [number, number] {
    if (problem.rows && graph.reachable([root]).some((node) => problem.rows?.reductions.has(node)))
      return [-Infinity, -Infinity];
    const { outer, calls } = openCalls(graph, root, known, variables.length);
    const [formula] = exact && set.names.length <= 1 ? formulasOf(exact, exact.formulas, [outer]) : [null];
    const tops: [number, number] = [-Infinity, -Infinity];
    for (const point of calls.length > 0 ? pointsOf(set, count, round) : []) {
      if (!valuesAt(graph, set.where, variables, point).every((value) => value <= 0)) continue;
      const results = calls.map(
        ({ routine, args, part }) =>
          interpret(routine, valuesAt(graph, args, variables, point), round, onIntegral)[part],
      );
      const [ball] = formula
        ? new Tape(REFERENCE, [formula], [...balls, ...results.map(exactly)]).valuesAt(exactly(point[0] ?? 0))
        : [];
      const value = ball
        ? isKnown(ball)
          ? ball.value
          : NaN
        : valuesAt(graph, [outer], variables.concat(results), point)[0];
      if (!Number.isFinite(value)) continue;
      samples++;
      tops[0] = Math.max(tops[0], value);
      tops[1] = Math.max(tops[1], scaled?.(value, point) || -Infinity);
    }
    return tops;
  }

  const format = FLOAT_FORMATS[program.precision === "single" ? "float32" : "float64"];
  const sign = sense === "minimize" ? 1 : -1;
  let [worst, lastPlaces, other] = [-Infinity, -Infinity, -Infinity];
  for (const { node, indexSet, definesLevel, equality } of constraints) {
    const approximant = indexSet.names.length > 0 ? approximantOf(problem, node) : null;
    const inPlaces = (value: number, point: number[]): number =>
      approximant && exact && definesLevel
        ? errorInLastPlaces(graph, approximant, variables, point, value, format)
        : NaN;
    const root = approximant && known.has(approximant.node) ? approximant.constraint : node;
    const [top, places] = highest(equality ? graph.apply("abs", root) : root, indexSet, inPlaces);
    if (definesLevel) [worst, lastPlaces] = [Math.max(worst, top), Math.max(lastPlaces, places)];
    else other = Math.max(other, top);
  }
  const reached = problem.inDecibels ? 20 * Math.log10(sign * worst) : sign * worst;
  const objective = level === null ? highest(problem.objective, SINGLE_POINT)[0] : reached;
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const omitsRows = Boolean(problem.rows?.reductions.size);
  if (samples === 0 && !omitsRows) return null;
  const figures = { objective: finite(objective), lastPlaces: finite(lastPlaces), constraint: finite(other) };
  return { samples, ...figures, ...(omitsRows && { omitsRows }) };
}
