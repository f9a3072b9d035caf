/**
 * Finds spikes that no sample would meet. However narrow, a spike is nearly always centred where some part of the
 * expression passes through 0, as `y - 0.6` does in `exp(-((y - 0.6)/1e-6)^2)` and `1 - w^2` at a resonance.
 */
import { evaluatorOf } from "../../evaluate/evaluator.ts";
import { ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { positionAt, shareAt } from "./axis.ts";
import type { Field } from "./field.ts";
import type { Axis } from "./types.ts";

const MOST_SHIFTS = 64;
const STRETCHES = 32;
/** A part that crosses 0 more often than this is a ripple, which sampling follows well. */
const MOST_CROSSINGS = 8;
const MOST_ZEROS = 48;
const HALVINGS = 56;
/** Shares of the axis: a spike has fallen off at the first, and unlike a pole or a jump it is level at the second. */
const FOOT = 1e-3;
const TOP = 1e-13;

/** About how many index points `spikesOf` evaluates at most. */
export const SPIKE_POINTS = MOST_ZEROS * HALVINGS;

type PointsAt = (positions: readonly number[]) => Float64Array;

/** The indices, and the sums of a part that moves with them and a part that does not. */
function shiftsOf(graph: Graph, root: NodeId): NodeId[] {
  const moves = (node: NodeId): boolean => graph.dependsOn(node, ON_INDICES);
  const isSum = (node: NodeId): boolean => graph.kind[node] === "add" || graph.kind[node] === "subtract";
  return graph
    .reachable([root], ON_INDICES)
    .filter((node) => graph.kind[node] === "index" || (isSum(node) && !graph.args[node].every(moves)))
    .filter((node) => node !== root)
    .slice(0, MOST_SHIFTS);
}

function zerosOf({ graph, node, indexSet }: Field, x: Float64Array, axis: Axis, pointsAt: PointsAt): number[] {
  const shifts = shiftsOf(graph, node);
  if (shifts.length === 0) return [];
  const evaluator = evaluatorOf(graph, shifts, indexSet.names.length);
  function signsAt(positions: readonly number[]): (point: number, shift: number) => number {
    const values = new Float64Array(positions.length * shifts.length);
    evaluator.evaluate(x, pointsAt(positions), positions.length, values);
    return (point, shift) => Math.sign(values[point * shifts.length + shift]);
  }
  const grid = Array.from({ length: STRETCHES + 1 }, (_, k) => positionAt(axis, k / STRETCHES));
  const onGrid = signsAt(grid);
  const brackets = shifts
    .map((_, shift) =>
      grid.slice(1).flatMap((high, k) => {
        const sign = onGrid(k, shift);
        return sign !== 0 && sign * onGrid(k + 1, shift) <= 0 ? [{ shift, sign, low: grid[k], high }] : [];
      }),
    )
    .filter((crossings) => crossings.length <= MOST_CROSSINGS)
    .flat()
    .slice(0, MOST_ZEROS);
  for (let halving = 0; halving < HALVINGS && brackets.length > 0; halving++) {
    const middles = brackets.map(({ low, high }) => (low + high) / 2);
    const signs = signsAt(middles);
    brackets.forEach((bracket, k) => (bracket[signs(k, bracket.shift) === bracket.sign ? "low" : "high"] = middles[k]));
  }
  return brackets.map(({ high }) => high);
}

/** The positions along an axis at which the field has a narrow peak or dip. */
export function spikesOf(field: Field, x: Float64Array, axis: Axis, pointsAt: PointsAt): number[] {
  return zerosOf(field, x, axis, pointsAt).filter((zero) => {
    const around = [-FOOT, -TOP, TOP, FOOT].map((offset) => positionAt(axis, shareAt(axis, zero) + offset));
    const [top, ...others] = field.values(x, pointsAt([zero, ...around]));
    const [leftFoot, left, right, rightFoot] = others.map((value) => top - value);
    const isLevel = Math.abs(left) + Math.abs(right) < 0.01 * Math.abs(leftFoot);
    return leftFoot * rightFoot > 0 && isLevel;
  });
}
