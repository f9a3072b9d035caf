/** A problem with reductions over rows, and the small problems that stand in for it. */
import { encloseSum, Enclosure } from "../../certify/rows/enclosure.ts";
import { substitute } from "../../expression/derivatives.ts";
import { isLeaf, type NodeId } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import type { Constraint, Problem } from "../../model/problem.ts";
import { Design } from "../../model/rows/design.ts";
import { partsOf } from "../../model/rows/parts.ts";
import type { Rows } from "../../model/rows/reduction.ts";
import { clamp, exactly, middle, NON_NEGATIVE, type Interval } from "../../numeric/intervals/interval.ts";
import { spreadRows } from "./choose.ts";
import { Maximum } from "./maximum.ts";
import { Sizes } from "./sizes.ts";
import { Curves, Squares, type Term } from "./terms.ts";

/** A small problem. Its first constraints are the stated ones; those that follow are further rows of them. */
export interface Master {
  readonly problem: Problem;
  /** For each constraint, the stated one, and its row if it is one. */
  readonly origins: readonly { readonly constraint: number; readonly row?: number }[];
}

/** A nonlinear fit starts from its solution on about three times this many rows. */
const SAMPLED_ROWS = { least: 40, forAVariable: 2 };

export class Reduced {
  readonly problem: Problem;
  readonly rows: Rows;
  /** By sketch. A sum is its sign times its terms. */
  readonly maxima = new Map<NodeId, Maximum>();
  readonly sums = new Map<NodeId, Term[]>();
  /** The positions of the constraints that have a reduction. */
  readonly concerned: readonly number[];
  readonly hasSumInConstraint: boolean;

  constructor(problem: Problem, rows: Rows, gap: number) {
    const { cells, reductions } = rows;
    const { graph, constraints } = problem;
    this.problem = problem;
    this.rows = rows;
    for (const [sketch, reduction] of reductions) {
      const { template, length, sign } = reduction;
      if (reduction.kind === "max") {
        this.maxima.set(sketch, new Maximum(cells, reduction));
        continue;
      }
      const parts = partsOf(cells, template, length, sign) ?? [];
      const terms = [...new Set(parts.map(({ kind }) => kind))].map((kind) => {
        const design = new Design(
          cells,
          parts.filter((part) => part.kind === kind),
          length,
        );
        return kind === "square" ? new Squares(design) : kind === "size" ? new Sizes(design, gap) : new Curves(design);
      });
      this.sums.set(sketch, terms);
    }
    const having = new Set(reductions.keys());
    const nodes = graph.reachable(constraints.map(({ node }) => node));
    for (const node of nodes) if (graph.args[node].some((argument) => having.has(argument))) having.add(node);
    this.concerned = [...constraints.keys()].filter((k) => having.has(constraints[k].node));
    this.hasSumInConstraint = nodes.some((node) => this.sums.has(node));
  }

  get terms(): Term[] {
    return [...this.sums.values()].flat();
  }

  /** The problem with the working rows of each maximum, and something in the place of each term. */
  master(standInFor: (term: Term) => NodeId, margins?: ReadonlyMap<number, number>): Master {
    const { graph, objective } = this.problem;
    const standIns = this.#standIns(standInFor);
    const constraints: Constraint[] = [...this.problem.constraints];
    const origins: Master["origins"][number][] = constraints.map((_, constraint) => ({ constraint }));
    for (const constraint of this.concerned) {
      const stated = constraints[constraint];
      const working = this.maxima.get(stated.node)?.working;
      const pieces = working
        ? [...working]
        : [[undefined, substitute(graph, stated.node, standIns, graph.exact)] as const];
      pieces.forEach(([row, node], k) => {
        const place = k === 0 ? constraint : constraints.length;
        constraints[place] = {
          ...stated,
          node: graph.exact.apply("add", node, graph.constant(margins?.get(constraint) ?? 0)),
        };
        origins[place] = { constraint, row };
      });
    }
    const own = { objective: substitute(graph, objective, standIns, graph.exact), constraints, rows: undefined };
    return { problem: { ...this.problem, ...own }, origins };
  }

  /** For pictures: the stated constraints, in which each reduction has its value at x, and about its shape near there. */
  near(x: Float64Array): Problem {
    const { graph, objective, constraints } = this.problem;
    const values = this.enclose(x);
    for (const maximum of this.maxima.values()) maximum.exchange(-Infinity);
    const standIns = this.#standIns((term) => term.centreAt(x, 0)?.node ?? this.sampleOf(term));
    for (const sketch of this.sums.keys()) {
      const node = standIns.get(sketch) as NodeId;
      const excess = middle(this.rangeOf(node, x, new Map())) - middle(values.get(sketch) as Interval);
      standIns.set(sketch, graph.apply("subtract", node, graph.constant(excess)));
    }
    const own = [...constraints];
    for (const k of this.concerned) own[k] = { ...own[k], node: substitute(graph, own[k].node, standIns) };
    return { ...this.problem, objective: substitute(graph, objective, standIns), constraints: own, rows: undefined };
  }

  /** A term on a sample of its rows, in the scale of all. Sizes are taken for squares, which are easier and start as well. */
  sampleOf(term: Term): NodeId {
    const { cells, length, parts } = term.design;
    const { graph } = cells;
    // The terms of one sum may offset each other, so they take the same rows.
    const [sketch, fellows] = [...this.sums].find(([, own]) => own.includes(term)) as [NodeId, Term[]];
    const template = this.rows.reductions.get(sketch)?.template as NodeId;
    const columns = cells.cellsOf([template]).map((cell) => cells.valuesOf(cell, length));
    const count = SAMPLED_ROWS.forAVariable * Math.max(...fellows.map(({ design }) => design.size));
    const rows = spreadRows(columns, length, Math.max(SAMPLED_ROWS.least, count));
    const terms = parts.flatMap((part) => {
      const { kind, residual, weight } = part;
      const squared = graph.apply("power", residual, graph.constant(2));
      const own = kind === "line" ? residual : kind === "curve" ? part.jet[0] : squared;
      return cells.atRows(graph.apply("multiply", weight, own), rows);
    });
    return graph.apply("multiply", graph.constant(length / rows.length), graph.sum(terms));
  }

  /** Encloses every reduction at x, over all its rows. */
  enclose(x: Float64Array): Map<NodeId, Interval> {
    const { cells, reductions } = this.rows;
    const ranges = new Map<NodeId, Interval>();
    for (const [sketch, { template, length, sign }] of reductions) {
      const range = this.maxima.get(sketch)?.enclose(x) ?? encloseSum(new Enclosure(cells, template, length), x);
      const isSize = sign > 0 && this.sums.get(sketch)?.every((term) => term.isSize);
      ranges.set(sketch, isSize ? clamp(range, NON_NEGATIVE) : range);
    }
    return ranges;
  }

  /** The reductions at x as the stand-ins see them, without any proof. */
  estimate(x: Float64Array): Map<NodeId, Interval> {
    const values = new Map<NodeId, Interval>();
    for (const [sketch, maximum] of this.maxima) values.set(sketch, maximum.enclose(x));
    for (const [sketch, terms] of this.sums)
      values.set(sketch, exactly(this.#signOf(sketch) * terms.reduce((sum, term) => sum + term.valueAt(x), 0)));
    return values;
  }

  /** Encloses a node without indices at x, given the reductions. */
  rangeOf(root: NodeId, x: Float64Array, reductions: ReadonlyMap<NodeId, Interval>): Interval {
    const { graph } = this.problem;
    const ranges = new Map(reductions);
    const read = (node: NodeId): Interval => ranges.get(node) as Interval;
    for (const node of graph.reachable([root]).filter((each) => !reductions.has(each))) {
      const [kind, leaf] = [graph.kind[node], graph.value[node]];
      ranges.set(node, isLeaf(kind) ? exactly(kind === "variable" ? x[leaf] : leaf) : rangeOf(graph, node, read));
    }
    return read(root);
  }

  #standIns(standInFor: (term: Term) => NodeId): Map<NodeId, NodeId> {
    const { graph } = this.problem;
    const standIns = new Map(Array.from(this.maxima, ([sketch, { standIn }]) => [sketch, standIn]));
    for (const [sketch, terms] of this.sums) {
      const total = graph.exact.sum(terms.map(standInFor));
      standIns.set(sketch, this.#signOf(sketch) > 0 ? total : graph.apply("negate", total));
    }
    return standIns;
  }

  #signOf(sketch: NodeId): number {
    return this.rows.reductions.get(sketch)?.sign ?? 1;
  }
}
