import { ADD, CHEBYSHEVS, DIVIDE, HARMONICS, INDEX, MULTIPLY, SERIES, SPLINE } from "../numeric/kernels/codes.ts";
import { findFamilies, type Family, type Member } from "./families.ts";
import { ABSENT, isLeaf, ON_INDICES, type Graph, type NodeId } from "../expression/graph.ts";
import { OPERATORS } from "../expression/operators/index.ts";
import { planSeries, type Recurrence } from "./series.ts";
import { withRules } from "../expression/rules.ts";
import { splineAt } from "../expression/splines.ts";

/** The position of a scalar, or the complement of a register's. A register has a value for each index point. */
type Operand = number;

/** Straight-line code for the kernels' `Program`. It holds nothing but numbers. */
export interface Listing {
  /** The constants, and a place for each other value that does not depend on the indices. */
  readonly scalars: number[];
  /** Pairs of a scalar and the position in x that fills it. */
  readonly variables: number[];
  /** The steps that are taken once for each x, and those for each index point. */
  readonly hoisted: number[];
  readonly steps: number[];
  /** The scalars that weigh the terms of series. */
  readonly weights: Operand[];
  /** One for each output. */
  readonly operands: Operand[];
  readonly registerCount: number;
}

/** Whole powers up to this one are multiplied out, which is many times quicker than the general way. */
const HIGHEST_WHOLE_POWER = 1024;

export function writeListing(graph: Graph, roots: readonly NodeId[]): Listing {
  const outputs = withRules(graph, roots);
  const nodes = graph.reachable(outputs, ON_INDICES);
  const members = findFamilies(graph, nodes);
  const writer = new Writer(graph);
  if (members.size === 0) for (let k = 0; k < nodes.length; k++) writer.write(nodes[k]);
  else {
    const { needed, sums } = planSeries(graph, nodes, outputs, members);
    for (const node of needed) writer.write(node, members.get(node), sums.get(node));
  }
  return writer.finish(outputs);
}

class Writer implements Listing {
  readonly scalars: number[] = [];
  readonly variables: number[] = [];
  readonly hoisted: number[] = [];
  readonly steps: number[] = [];
  readonly weights: Operand[] = [];
  readonly operands: Operand[] = [];
  registerCount = 0;
  readonly #graph: Graph;
  readonly #known = new Map<NodeId, Operand>();
  /** The operations that have a scalar and no step yet. */
  readonly #pending: NodeId[] = [];
  #tables: Map<Family, Operand> | undefined;
  /** The scalar at which each set of knots starts. */
  #knots: Map<number, Operand> | undefined;
  /** By base and exponent. */
  #powers: Map<number, Operand> | undefined;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Writes a node that depends on the indices, after its arguments. */
  write(node: NodeId, member?: Member, series?: Recurrence): void {
    if (member) this.#known.set(node, this.#table(member.family) - member.position);
    else this.#known.set(node, series ? this.#series(series) : this.#operation(node));
  }

  finish(outputs: readonly NodeId[]): Listing {
    const graph = this.#graph;
    for (let k = 0; k < outputs.length; k++) this.operands.push(this.#operand(outputs[k]));
    const nodes = this.#pending.length > 0 ? graph.reachable(this.#pending) : [];
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const kind = graph.kind[node];
      if (isLeaf(kind) || kind === "integral") continue;
      const args = graph.args[node];
      const a = this.#operand(args[0]);
      const target = this.#operand(node);
      if (kind === "power" && graph.equals(args[1], 2)) this.hoisted.push(MULTIPLY, target, a, a, 0);
      else if (kind === "spline") this.hoisted.push(SPLINE, target, a, this.#describeSpline(node), 0);
      else if (kind === "add")
        for (let i = 1; i < args.length; i++)
          this.hoisted.push(ADD, target, i === 1 ? a : target, this.#operand(args[i]), 0);
      else this.hoisted.push(OPERATORS[kind].code, target, a, this.#operand(args[1]), this.#operand(args[2]));
    }
    return this;
  }

  /** Of a node that has been written, or that does not depend on the indices. */
  #operand(node: NodeId = ABSENT): Operand {
    if (node === ABSENT) return 0;
    let operand = this.#known.get(node);
    if (operand !== undefined) return operand;
    const { kind, value } = this.#graph;
    operand = this.scalars.push(kind[node] === "constant" ? value[node] : 0) - 1;
    if (kind[node] === "variable") this.variables.push(operand, value[node] | 0);
    else if (kind[node] !== "constant") this.#pending.push(node);
    this.#known.set(node, operand);
    return operand;
  }

  /** A step that fills `size` new registers. Returns the first. */
  #step(code: number, a: number, b = 0, c = 0, size = 1): Operand {
    const target = ~this.registerCount;
    this.registerCount += size;
    this.steps.push(code, target, a, b, c);
    return target;
  }

  #operation(node: NodeId): Operand {
    const graph = this.#graph;
    const kind = graph.kind[node];
    if (isLeaf(kind) || kind === "integral") return this.#step(INDEX, graph.value[node] | 0);
    if (kind === "add") return this.#sum(graph.args[node]);
    const { 0: base, 1: b, 2: c } = graph.args[node];
    const a = this.#operand(base);
    if (kind === "spline") return this.#step(SPLINE, a, this.#describeSpline(node));
    const exponent = kind === "power" && graph.isConstant(b) ? graph.value[b] : NaN;
    if (!Number.isInteger(exponent) || Math.abs(exponent) > HIGHEST_WHOLE_POWER)
      return this.#step(OPERATORS[kind].code, a, this.#operand(b), this.#operand(c));
    if (exponent > 0) return this.#power(a, exponent | 0);
    return this.#step(DIVIDE, this.#operand(graph.constant(1)), this.#power(a, -exponent | 0));
  }

  /** Lists a spline among the weights, as `kernels/spline.ts` reads it, and returns where. */
  #describeSpline(node: NodeId): number {
    const { knots, knotsKey, order, first } = splineAt(this.#graph, node).layout;
    const { degree, domain, breakpoints } = knots;
    const starts = (this.#knots ??= new Map<number, Operand>());
    const start = starts.get(knotsKey) ?? this.scalars.length;
    if (!starts.has(knotsKey)) for (const knot of [domain.low, domain.high, ...breakpoints]) this.scalars.push(knot);
    starts.set(knotsKey, start);
    const coefficients = this.#graph.args[node].slice(1);
    const at = this.weights.length;
    this.weights.push(degree | 0, order | 0, first | 0, coefficients.length, breakpoints.length - 1, start);
    for (const coefficient of coefficients) this.weights.push(this.#operand(coefficient));
    return at;
  }

  /** In one register. The leading terms that do not depend on the indices are added once for each x. */
  #sum(terms: readonly NodeId[]): Operand {
    const graph = this.#graph;
    const rest = Math.max(
      1,
      terms.findIndex((term) => graph.dependsOn(term, ON_INDICES)),
    );
    const head = rest === 1 ? terms[0] : graph.sum(terms.slice(0, rest));
    const total = this.#step(ADD, this.#operand(head), this.#operand(terms[rest]));
    for (let k = rest + 1; k < terms.length; k++) this.steps.push(ADD, total, total, this.#operand(terms[k]), 0);
    return total;
  }

  #power(base: Operand, exponent: number): Operand {
    if (exponent === 1) return base;
    const powers = (this.#powers ??= new Map<number, Operand>());
    const key = 2 * HIGHEST_WHOLE_POWER * base + exponent;
    let power = powers.get(key);
    if (power === undefined) {
      const half = exponent >> 1;
      powers.set(key, (power = this.#step(MULTIPLY, this.#power(base, half), this.#power(base, exponent - half))));
    }
    return power;
  }

  /** The first register of a family's table. */
  #table(family: Family): Operand {
    const tables = (this.#tables ??= new Map<Family, Operand>());
    let table = tables.get(family);
    if (table !== undefined) return table;
    const argument = this.#operand(family.argument);
    const times = (factor: number): Operand =>
      this.#step(MULTIPLY, argument, this.#operand(this.#graph.constant(factor)));
    table =
      family.kind === "harmonics"
        ? this.#step(HARMONICS, times(family.first), times(family.step), family.count, family.size)
        : this.#step(CHEBYSHEVS, argument, family.count, family.size, family.size);
    tables.set(family, table);
    return table;
  }

  #series({ tabled, others }: Recurrence): Operand {
    const terms = others.map(([weight, term]) => this.#step(MULTIPLY, this.#operand(weight), this.#operand(term)));
    for (const [family, weights] of tabled) {
      const positions = Int32Array.from(weights.keys()).sort();
      const [first, last] = [positions[0], positions[positions.length - 1]];
      terms.push(this.#step(SERIES, this.#table(family) - first, this.weights.length, last - first + 1));
      for (let k = first; k <= last; k++) this.weights.push(this.#operand(weights.get(k) ?? this.#graph.constant(0)));
    }
    return terms.reduce((sum, term) => this.#step(ADD, sum, term));
  }
}
