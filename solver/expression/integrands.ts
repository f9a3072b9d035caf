import {
  add,
  between,
  exactly,
  magnitude,
  middle,
  multiply,
  subtract,
  ZERO,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { Jets, type Jet } from "./jets.ts";
import { rangeOf } from "./nodes.ts";
import { encloseIntegrals, GAUSS_ORDER, ruleErrors, ruleSums, type Functions, type Panels } from "./quadrature.ts";
import type { Reader } from "./table.ts";
import { spend } from "../numeric/watch.ts";
import { WORK_ON_A_NODE } from "./store.ts";

/** The errors of a rule are kept for arguments within this share of the largest, if that widens them by no more than this. */
const NEIGHBOURHOOD = 1e-3;
const MOST_WIDENING = 8;
/** A widening that is below this share of the integrals is as good as none. */
const NEGLIGIBLE = 1e-14;
/** An estimate that is outside the enclosure by this share has missed something. */
const MISSED_SHARE = 1e-9;
/** The most ranges that are kept of what depends on t alone. */
const MOST_KEPT = 1e6;

/** The order of the Taylor polynomial that gives the sign of a test. */
const SIGN_ORDER = 6;

const width = ({ low, high }: Interval): number => high - low;
const widest = (ranges: readonly Interval[]): number => ranges.reduce((most, range) => Math.max(most, width(range)), 0);

/** Encloses the integrals of several nodes together. Calls at nearby arguments share most of their work. */
export class Integrands {
  readonly #graph: Graph;
  readonly #roots: readonly NodeId[];
  readonly #t: NodeId;
  readonly #args: readonly NodeId[];
  /** The operations under the roots: all of them, those that depend on no argument, and the others. */
  readonly #nodes: readonly NodeId[];
  readonly #plain: readonly NodeId[];
  readonly #varying: readonly NodeId[];
  readonly #ranges = new Map<NodeId, Interval>();
  /** The ranges of the plain nodes at the points of rules. */
  readonly #atPoints = new Map<number, readonly Interval[]>();
  #near: { box: readonly Interval[]; panels: Panels; errors: readonly Interval[] } | undefined;
  #last: { box: readonly Interval[]; integrals: readonly Interval[] } | undefined;

  constructor(graph: Graph, roots: readonly NodeId[], t: NodeId, args: readonly NodeId[]) {
    this.#graph = graph;
    this.#roots = roots;
    this.#t = t;
    this.#args = args;
    const all = graph.reachable(roots);
    const varying = new Set(args);
    for (const node of all) {
      if (graph.isConstant(node)) this.#ranges.set(node, exactly(graph.value[node]));
      else if (graph.args[node].some((argument) => varying.has(argument))) varying.add(node);
    }
    this.#nodes = all.filter((node) => !isLeaf(graph.kind[node]));
    this.#plain = this.#nodes.filter((node) => !varying.has(node));
    this.#varying = this.#nodes.filter((node) => varying.has(node));
  }

  /** Holds each exact integral. The panels are cut where that helps. */
  enclose(read: Reader<Interval>, panels: Panels, mostCuts: number): readonly Interval[] {
    const box = this.#args.map(read);
    const last = this.#last;
    if (last?.box.every(({ low, high }, k) => low === box[k].low && high === box[k].high)) return last.integrals;
    const near = this.#near;
    const isNear = near?.box.every(({ low, high }, k) => low <= box[k].low && box[k].high <= high);
    const integrals =
      near && isNear
        ? ruleSums(this.#over(box), near.panels).map((sum, k) => add(sum, near.errors[k]))
        : this.#encloseAfresh(box, panels, mostCuts);
    this.#last = { box, integrals };
    return integrals;
  }

  /** The panels as an enclosure cuts them, if it shows that the estimate of the first integral is wrong. Samples can step over a narrow peak. */
  panelsAgainst(estimate: number, read: Reader<Interval>, panels: Panels, mostCuts: number): Panels {
    const found = encloseIntegrals(this.#over(this.#args.map(read)), panels, mostCuts);
    const [range] = found.integrals;
    const slack = MISSED_SHARE * magnitude(range);
    return estimate < range.low - slack || estimate > range.high + slack ? found.panels : panels;
  }

  /** Holds what each integral exceeds the rule by. */
  errorsOfRule(read: Reader<Interval>, panels: Panels): Interval[] {
    return this.#errors(this.#args.map(read), panels);
  }

  #encloseAfresh(box: readonly Interval[], first: Panels, mostCuts: number): readonly Interval[] {
    const { integrals, panels } = encloseIntegrals(this.#over(box), first, mostCuts);
    // A first call may be the only one.
    if (this.#last === undefined || widest(box) > 0 || !(widest(integrals) < Infinity) || mostCuts === 0)
      return integrals;
    const reach = NEIGHBOURHOOD * box.reduce((most, range) => Math.max(most, magnitude(range)), 0);
    const around = box.map(({ low, high }) => between(low - reach, high + reach));
    const errors = this.#errors(around, panels);
    const size = integrals.reduce((most, range) => Math.max(most, magnitude(range)), 0);
    if (widest(errors) <= MOST_WIDENING * widest(integrals) + NEGLIGIBLE * size)
      this.#near = { box: around, panels, errors };
    return integrals;
  }

  #errors(box: readonly Interval[], panels: Panels): Interval[] {
    const f = this.#over(box);
    return panels.slice(1).reduce(
      (sums, to, k) => ruleErrors(f, panels[k], to).map((error, i) => add(sums[i], error)),
      this.#roots.map(() => ZERO),
    );
  }

  #over(box: readonly Interval[]): Functions {
    const [graph, ranges] = [this.#graph, this.#ranges];
    const read = (node: NodeId): Interval => ranges.get(node) ?? ZERO;
    const enclose = (node: NodeId): Interval => {
      const range = rangeOf(graph, node, read);
      ranges.set(node, range);
      return range;
    };
    this.#args.forEach((leaf, k) => ranges.set(leaf, box[k]));
    return {
      ranges: (t) => {
        spend(WORK_ON_A_NODE * this.#nodes.length);
        ranges.set(this.#t, t);
        const [known, ...kept] = this.#atPoints.get(t.low) ?? [];
        if (known?.high === t.high) this.#plain.forEach((node, k) => ranges.set(node, kept[k]));
        else {
          const plain = this.#plain.map(enclose);
          if (this.#atPoints.size * (plain.length + 1) < MOST_KEPT) this.#atPoints.set(t.low, [t, ...plain]);
        }
        this.#varying.forEach(enclose);
        return this.#roots.map(read);
      },
      roughness: (t) => {
        spend(WORK_ON_A_NODE * GAUSS_ORDER * this.#nodes.length);
        const jets = new Jets(true);
        const held = this.#args.map((leaf, k) => [leaf, jets.fixed(box[k])] as const);
        const expandOn = (stretch: Interval, order: number, decide?: typeof branch): Reader<Jet> => {
          const leaves = new Map<NodeId, Jet>([...held, [this.#t, jets.line(stretch)]]);
          return jets.expand(graph, this.#nodes, (node, read) => leaves.get(node) ?? decide?.(node, read), order);
        };
        const centre = exactly(middle(t));
        let atCentre: Reader<Jet> | undefined;
        const branch = (node: NodeId, onStretch: Reader<Jet>): Jet | undefined =>
          branchTaken(
            graph,
            jets,
            node,
            onStretch,
            () => (atCentre ??= expandOn(centre, SIGN_ORDER)),
            subtract(t, centre),
          );
        const jetOf = expandOn(t, GAUSS_ORDER, branch);
        return this.#roots.map((root) => jets.at(jetOf(root), GAUSS_ORDER));
      },
    };
  }
}

/** The branch that a switch takes on a whole stretch, if Taylor's theorem shows that where the terms of its test cancel. */
function branchTaken(
  graph: Graph,
  jets: Jets,
  node: NodeId,
  onStretch: Reader<Jet>,
  atCentre: () => Reader<Jet>,
  offset: Interval,
): Jet | undefined {
  const [kind, [a, b, c]] = [graph.kind[node], graph.args[node]];
  if (kind !== "abs" && kind !== "select" && kind !== "min" && kind !== "max") return undefined;
  const testOf = (read: Reader<Jet>): Jet =>
    kind === "min" || kind === "max" ? jets.apply("subtract", read(a), read(b)) : read(a);
  let range = jets.at(testOf(onStretch), 0);
  if (range.low <= 0 && range.high >= 0) {
    range = jets.at(testOf(onStretch), SIGN_ORDER);
    for (let k = SIGN_ORDER - 1; k >= 0; k--) range = add(multiply(range, offset), jets.at(testOf(atCentre()), k));
  }
  if (!(range.low > 0 || range.high < 0)) return undefined;
  if (kind === "abs") return range.low > 0 ? onStretch(a) : jets.apply("negate", onStretch(a));
  return onStretch(kind === "select" ? (range.low > 0 ? b : c) : range.low > 0 === (kind === "max") ? a : b);
}
