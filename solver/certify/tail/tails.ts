import type { NodeId } from "../../expression/graph.ts";
import type { IndexSet } from "../../model/problem.ts";
import { bisectWidest, outline, type Box, type Range, type Ranges } from "../../numeric/intervals/boxes.ts";
import { between, exactly, middle, UNIT, type Interval } from "../../numeric/intervals/interval.ts";
import { addUp } from "../../numeric/intervals/rounding.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Budget } from "../search/budget.ts";
import { constant, LINEAR, Tail, type Asymptotic } from "./asymptotic.ts";
import { expandOnTail } from "./functions.ts";

/** Where a range runs on for ever, or up to an end that is left out. `direction` leads from the end into the range. */
interface Edge {
  readonly axis: number;
  readonly end: number;
  readonly direction: 1 | -1;
  /** How far the range goes on from the end. */
  readonly length: number;
}

/** An index set, as a part with finite and closed ranges and the tails that lie beyond it. */
export interface Division {
  readonly core: Ranges;
  /** A rigorous upper bound on the constraint all over the tails. */
  readonly bound: number;
  /** Points on the tails that did not stay below the ceiling, at which to look for a violation. */
  readonly suspects: readonly number[][];
}

/** Tails are tried from z = 2^k on, for each of these k. */
const BEGINNINGS = [2, 4, 6, 8, 10, 13, 16, 20, 24, 28, 32, 36, 42, 50, 64, 96, 128, 192, 256];
/** Where no tail can be proved, the core reaches at least this far, so that a violation is found. */
const LEAST_UNPROVED = 2 ** 10;
/** How many boxes of the other indices one try may take. */
const MOST_BOXES = 96;
const WORK_A_NODE = 3000;
const SUSPECT_DECADES = [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 60, 100, 150, 200, 300];

function edgesOf({ ranges, open }: IndexSet): Edge[] {
  return ranges.flatMap((union, axis) =>
    union.flatMap(([low, high]) =>
      ([1, -1] as const).flatMap((direction) => {
        const end = direction > 0 ? low : high;
        return Number.isFinite(end) && !open?.[axis].includes(end) ? [] : { axis, end, direction, length: high - low };
      }),
    ),
  );
}

/** The bounds on one constraint's tails. */
class TailSearch {
  readonly #expressions: Expressions;
  readonly #budget: Budget;
  readonly #node: NodeId;
  readonly #set: IndexSet;
  readonly #ceiling: number;

  constructor(expressions: Expressions, budget: Budget, node: NodeId, set: IndexSet, ceiling: number) {
    this.#expressions = expressions;
    this.#budget = budget;
    this.#node = node;
    this.#set = set;
    this.#ceiling = ceiling;
  }

  /** The first beginning from which the tails of all the edges stay below the ceiling, or else a good one. */
  settle(edges: readonly Edge[], least: number, whole: Box): { from: number; bound: number } {
    let best = { from: least, bound: Infinity };
    for (const from of new Set(BEGINNINGS.map((k) => Math.max(least, 2 ** k)))) {
      if (
        this.#budget.exhausted ||
        edges.some(({ end, direction }) => Number.isFinite(end) && end + direction / from / 4 === end)
      )
        break;
      const tail = new Tail(from);
      const bound = Math.max(...edges.map((edge) => this.#boundBeyond(tail, edge, whole)));
      if (bound <= this.#ceiling) return { from, bound };
      if (bound - this.#ceiling < (best.bound - this.#ceiling) / 2) best = { from, bound };
    }
    return { ...best, from: Math.max(best.from, LEAST_UNPROVED) };
  }

  /** An endless axis other than the edge's own is no further out than that is, so its side of a box is a share of z. */
  #boundBeyond(tail: Tail, edge: Edge, whole: Box): number {
    const shares = whole.map(({ low, high }, axis): Interval => {
      if (axis === edge.axis || high - low < Infinity) return axis === edge.axis ? exactly(0) : whole[axis];
      return low > -Infinity ? between(0, low < 0 ? 2 : 1) : high < Infinity ? between(high > 0 ? -2 : -1, 0) : UNIT;
    });
    const indexOn = (box: Box, axis: number): Asymptotic => {
      const { end, direction } = edge;
      if (axis === edge.axis)
        return Number.isFinite(end)
          ? [...constant(exactly(end)), { order: [0, -1, 0], size: exactly(direction) }]
          : [{ order: LINEAR, size: exactly(-direction) }];
      const { low, high } = whole[axis];
      if (high - low < Infinity) return constant(box[axis]);
      return tail.sum([
        { order: LINEAR, size: box[axis] },
        ...constant(exactly([low, high].find(Number.isFinite) ?? 0)),
      ]);
    };
    const measure = (box: Box): { box: Box; bound: number } => ({
      box,
      bound: this.#boundOn(tail, (axis) => indexOn(box, axis)),
    });
    const boxes = [measure(shares)];
    // Where a single point of the other indices fails, so would every box around it.
    const isHopeless = (box: Box): boolean => measure(box.map((side) => exactly(middle(side)))).bound > this.#ceiling;
    for (;;) {
      const top = boxes.reduce((most, each) => (each.bound > most.bound ? each : most));
      const isOver = top.bound <= this.#ceiling || boxes.length >= MOST_BOXES || this.#budget.exhausted;
      const halves = isOver ? undefined : bisectWidest(top.box, shares);
      if (halves === undefined || isHopeless(top.box)) return top.bound;
      boxes.splice(boxes.indexOf(top), 1, ...halves.map(measure));
    }
  }

  #boundOn(tail: Tail, indexOn: (axis: number) => Asymptotic): number {
    const expressions = this.#expressions;
    const { graph } = expressions;
    const known = new Map<NodeId, Asymptotic>();
    const read = (node: NodeId): Asymptotic => known.get(node) ?? constant(expressions.fixed(node));
    const expand = (root: NodeId): Asymptotic => {
      for (const node of expressions.varying(root)) {
        if (known.has(node)) continue;
        known.set(
          node,
          graph.kind[node] === "index" ? indexOn(graph.value[node]) : expandOnTail(tail, graph, node, read),
        );
        this.#budget.spend(WORK_A_NODE);
      }
      return read(root);
    };
    if (this.#set.where.some((condition) => tail.factor(expand(condition)).low > 0)) return -Infinity;
    const { high } = tail.range(expand(this.#node));
    return Number.isNaN(high) ? Infinity : high;
  }
}

function suspectsOn({ axis, end, direction, length }: Edge, core: Ranges): number[][] {
  const sides = outline(core);
  const anchors = [sides.map(middle), sides.map(({ low }) => low), sides.map(({ high }) => high)].slice(
    0,
    core.length > 1 ? 3 : 1,
  );
  const positions = SUSPECT_DECADES.map((k) =>
    Number.isFinite(end) ? end + direction * Math.min(length / 2, 10 ** -k) : -direction * 10 ** k,
  );
  return positions
    .filter((position) => position !== end)
    .flatMap((position) => anchors.map((anchor) => anchor.with(axis, position)));
}

/** Cuts the tails off a set that is endless or open, each as early as leaves the constraint below the ceiling on it. */
export function cutTails(
  expressions: Expressions,
  budget: Budget,
  node: NodeId,
  set: IndexSet,
  ceiling: number,
): Division {
  const search = new TailSearch(expressions, budget, node, set, ceiling);
  const edges = edgesOf(set);
  const endless = edges.filter(({ end }) => !Number.isFinite(end));
  const finiteEnds = endless.flatMap(({ axis }) => set.ranges[axis].flat().filter(Number.isFinite));
  const far =
    endless.length > 0
      ? search.settle(endless, 2 * Math.max(0, ...finiteEnds.map(Math.abs)), outline(set.ranges))
      : { from: Infinity, bound: -Infinity };
  const limit = (end: number): number => (Number.isFinite(end) ? end : Math.sign(end) * far.from);
  const bounded = set.ranges.map((union) => union.map(([low, high]): Range => [limit(low), limit(high)]));
  const near = edges
    .filter(({ end }) => Number.isFinite(end))
    .map((edge) => ({ edge, ...search.settle([edge], 4 / Math.min(edge.length, far.from), outline(bounded)) }));
  const inward = (axis: number, end: number, direction: number): number => {
    const from = near.find(({ edge }) => edge.axis === axis && edge.end === end && edge.direction === direction)?.from;
    // Rounding towards the end leaves no gap between the tail and the core.
    const cut = from === undefined ? end : -direction * addUp(-direction * end, -(1 - Number.EPSILON) / from);
    return from !== undefined && cut === end ? direction * addUp(direction * end, Number.MIN_VALUE) : cut;
  };
  const core = bounded.map((union, axis) =>
    union.map(([low, high]): Range => [inward(axis, low, 1), inward(axis, high, -1)]),
  );
  const isCovered = ({ edge: { end, direction }, from }: (typeof near)[number]): boolean =>
    end + direction / from / 4 !== end;
  const doubtful = [
    ...(far.bound > ceiling ? endless : []),
    ...near.filter(({ bound }) => bound > ceiling).map(({ edge }) => edge),
  ];
  return {
    core,
    bound: Math.max(far.bound, ...near.map((each) => (isCovered(each) ? each.bound : Infinity))),
    suspects: doubtful.flatMap((edge) => suspectsOn(edge, core)),
  };
}
