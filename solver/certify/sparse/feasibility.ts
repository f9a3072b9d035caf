/** The proof of feasibility for very many constraints. Those that its quick tests cannot settle get the general one. */
import { isLeaf, type Graph, type NodeId } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import { placeOf, type Problem } from "../../model/problem.ts";
import { writeInputs, type Family } from "../../model/sparse/families.ts";
import { between, exactly, magnitude, middle, type Interval } from "../../numeric/intervals/interval.ts";
import { prove } from "../prove.ts";
import type { Proof, ProofGoal } from "../types.ts";
import { FamilyProof, isSmooth } from "./family.ts";

/** The general proof takes this many constraints at a time. The first are taken even once the time is up. */
const BATCH = 20;

/** Encloses nodes that have no indices at x, in one pass over the graph. */
export function rangesAt(graph: Graph, roots: readonly NodeId[], x: Float64Array): Interval[] {
  const ends = new Float64Array(2 * graph.size);
  const read = (node: NodeId): Interval => between(ends[2 * node], ends[2 * node + 1]);
  for (const node of graph.reachable(roots)) {
    const [kind, leaf] = [graph.kind[node], graph.value[node]];
    const { low, high } = isLeaf(kind) ? exactly(kind === "variable" ? x[leaf] : leaf) : rangeOf(graph, node, read);
    ends[2 * node] = low;
    ends[2 * node + 1] = high;
  }
  return roots.map(read);
}

/** As `prove`. The families hold the pieces of every constraint that has indices, if there are any. One hint for each is used. */
export function proveMany(
  problem: Problem,
  families: readonly Family[] | null,
  x: Float64Array,
  goal: ProofGoal,
): Proof {
  const { graph, constraints } = problem;
  const ceilingOf = (k: number): number =>
    Math.min(goal.tolerance, constraints[k].equality ? Infinity : (goal.ceilingOf?.(k) ?? Infinity));
  const [bounds, tops] = [0, 1].map(() => constraints.map(() => -Infinity));
  const peaks = new Map(goal.hints.map(({ constraint, point }) => [constraint, point]));
  const finite = [...constraints.keys()].filter((k) => constraints[k].indexSet.names.length === 0);
  rangesAt(
    graph,
    finite.map((k) => constraints[k].node),
    x,
  ).forEach((range, at) => {
    const k = finite[at];
    bounds[k] = constraints[k].equality ? magnitude(range) : range.high;
    tops[k] = constraints[k].equality ? Math.abs(middle(range)) : middle(range);
  });
  const scratch: Interval[] = [];
  for (const family of families ?? []) {
    const { template, indexSet, members } = family;
    const isQuick =
      indexSet.names.length === 1 && indexSet.where.length === 0 && !goal.mustStop() && isSmooth(graph, template);
    const proof = isQuick ? new FamilyProof(graph, template, scratch) : null;
    const inputs = new Float64Array(members[0].inputs.length);
    for (const member of members) {
      const k = member.constraint;
      writeInputs(family, member, x, inputs);
      const bound =
        proof && !goal.mustStop()
          ? proof.bound(inputs, constraints[k].indexSet.ranges[0], ceilingOf(k), peaks.get(k)?.[0])
          : Infinity;
      bounds[k] = Math.max(bounds[k], bound);
      if (proof && bound < Infinity) tops[k] = Math.max(tops[k], proof.top);
    }
  }
  const unsettled = [...constraints.keys()].filter(
    (k) => !(bounds[k] <= ceilingOf(k)) || (!families && constraints[k].indexSet.names.length > 0),
  );
  return proveRest(problem, x, goal, { bounds, tops, peaks, unsettled });
}

interface Progress {
  readonly bounds: number[];
  readonly tops: number[];
  readonly peaks: ReadonlyMap<number, Float64Array>;
  readonly unsettled: readonly number[];
}

/** Gives the general proof a few constraints at a time, and puts all findings together. */
function proveRest(
  problem: Problem,
  x: Float64Array,
  goal: ProofGoal,
  { bounds, tops, peaks, unsettled }: Progress,
): Proof {
  const { constraints } = problem;
  const parts: Proof[] = [];
  for (const k of unsettled) [bounds[k], tops[k]] = [Infinity, -Infinity];
  for (let from = 0; from < unsettled.length && (from === 0 || !goal.mustStop()); from += BATCH) {
    const own = unsettled.slice(from, from + BATCH);
    const { feasibility, violations, ...each } = prove({ ...problem, constraints: own.map((k) => constraints[k]) }, x, {
      ...goal,
      ceilingOf: (at) => goal.ceilingOf?.(own[at]) ?? Infinity,
      hints: own.flatMap((k, constraint) => (peaks.has(k) ? { constraint, point: peaks.get(k) as Float64Array } : [])),
    });
    own.forEach((k, at) => ([bounds[k], tops[k]] = [each.bounds[at], each.tops[at]]));
    const at = feasibility.at && { ...feasibility.at, constraint: own[feasibility.at.constraint] };
    const found = violations.map(({ constraint, point }) => ({ constraint: own[constraint], point }));
    parts.push({ ...each, feasibility: { ...feasibility, at }, violations: found });
  }
  const bound = bounds.reduce((most, each) => Math.max(most, each), -Infinity);
  const highest = tops.reduce((best, top, k) => (top > tops[best] ? k : best), 0);
  const undefinedAt = parts.find(({ feasibility }) => feasibility.worst === null && feasibility.at)?.feasibility.at;
  const isViolated = parts.some(({ feasibility }) => feasibility.verdict === "violated");
  const corner = (): Float64Array => Float64Array.from(constraints[highest].indexSet.ranges, ([[low]]) => low);
  const isSeen = !undefinedAt && Number.isFinite(tops[highest]);
  const named = parts.find(({ feasibility }) => feasibility.at?.constraint === highest)?.feasibility.at;
  return {
    feasibility: {
      verdict: isViolated ? "violated" : bound <= goal.tolerance ? "proved" : "sampled",
      worst: isSeen ? tops[highest] : null,
      bound: Number.isFinite(bound) ? bound : null,
      at: undefinedAt ?? named ?? (isSeen ? placeOf(problem, highest, peaks.get(highest) ?? corner()) : null),
    },
    bounds,
    tops,
    violations: parts.flatMap(({ violations }) => violations),
  };
}
