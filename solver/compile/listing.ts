import { append } from "../groups.ts";
import { findFamilies, openSeries, type Family, type Member, type Series } from "./families.ts";
import { ABSENT, isOperator, ON_INDICES, type Graph, type NodeId } from "./graph.ts";
import { OPERATORS } from "./operators.ts";

/**
 * Straight-line JavaScript for one index point. It holds nothing but operators and numbered names:
 * `v…` for values, `s[…]` for what does not depend on the indices, `t…` for the tables of families.
 */
export interface Listing {
  readonly statements: string[];
  /** The node in each entry of `s`. Constants are among them, so that a changed parameter changes no code. */
  readonly hoisted: NodeId[];
  readonly tableSizes: number[];
}

/** Whole powers up to this one are multiplied out, which is many times quicker than `**`. */
const HIGHEST_WHOLE_POWER = 1024;

/** The statements that write each of `outputs` to `out[to + …]`, given the index point at `points[from]`. */
export function writeListing(graph: Graph, outputs: readonly NodeId[]): Listing {
  const nodes = graph.reachable(outputs, ON_INDICES);
  const members = findFamilies(graph, nodes);
  const { needed, sums } =
    members.size === 0 ? { needed: nodes, sums: undefined } : plan(graph, nodes, outputs, members);
  const writer = new Writer(graph);
  const outputsAt = new Map<NodeId, number[]>();
  outputs.forEach((node, position) => append(outputsAt, node, position));
  const store = (node: NodeId): void => {
    for (const position of outputsAt.get(node) ?? [])
      writer.statements.push(`out[to + ${position}] = ${writer.name(node)};`);
    outputsAt.delete(node);
  };
  for (const node of needed) {
    writer.write(node, members.get(node), sums?.get(node));
    store(node);
  }
  for (const node of outputsAt.keys()) store(node);
  return writer;
}

/** Chooses the sums to be written as series, and the nodes that are still needed then. */
function plan(
  graph: Graph,
  nodes: readonly NodeId[],
  outputs: readonly NodeId[],
  members: ReadonlyMap<NodeId, Member>,
): { needed: NodeId[]; sums: Map<NodeId, Series> } {
  const argumentsOf = (node: NodeId): NodeId[] => [graph.first[node], graph.second[node], graph.third[node]];
  const isSum = (node: NodeId): boolean => graph.kind[node] === "add" || graph.kind[node] === "subtract";
  const uses = new Map<NodeId, number>();
  for (const node of [...outputs, ...nodes.flatMap(argumentsOf)]) uses.set(node, (uses.get(node) ?? 0) + 1);
  const shared = (node: NodeId): boolean => uses.get(node) !== 1;
  const partialSums = new Set(nodes.filter(isSum).flatMap(argumentsOf));
  const needed = new Set(outputs);
  const sums = new Map<NodeId, Series>();
  for (const node of nodes.toReversed()) {
    if (!needed.has(node)) continue;
    const member = members.get(node);
    const whole = isSum(node) && (shared(node) || !partialSums.has(node));
    const series = whole ? openSeries(graph, node, members, shared) : null;
    if (member) {
      needed.add(member.family.argument);
    } else if (series) {
      sums.set(node, series);
      for (const family of series.tabled.keys()) needed.add(family.argument);
      for (const [, term] of series.others) needed.add(term);
    } else {
      for (const argument of argumentsOf(node)) needed.add(argument);
    }
  }
  return { needed: nodes.filter((node) => needed.has(node)), sums };
}

class Writer implements Listing {
  readonly statements: string[] = [];
  readonly hoisted: NodeId[] = [];
  readonly tableSizes: number[] = [];
  readonly #graph: Graph;
  readonly #names = new Map<NodeId, string>();
  readonly #tables = new Map<Family, string>();
  readonly #powers = new Map<string, string>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** The name of a node that has been written, or that does not depend on the indices. */
  name(node: NodeId): string {
    let name = node === ABSENT ? "" : this.#names.get(node);
    if (name === undefined) this.#names.set(node, (name = `s[${this.hoisted.push(node) - 1}]`));
    return name;
  }

  write(node: NodeId, member: Member | undefined, series: Series | undefined): void {
    if (member) this.#names.set(node, `${this.#table(member.family)}[${member.position}]`);
    else this.#names.set(node, series ? this.#series(series) : this.#operation(node));
  }

  #define(code: string): string {
    const name = `v${this.statements.length}`;
    this.statements.push(`const ${name} = ${code};`);
    return name;
  }

  #operation(node: NodeId): string {
    const graph = this.#graph;
    const kind = graph.kind[node];
    if (!isOperator(kind)) return this.#define(`points[from + ${graph.value[node]}]`);
    const a = this.name(graph.first[node]);
    const b = graph.second[node];
    const exponent = kind === "power" && graph.isConstant(b) ? graph.value[b] : NaN;
    if (Number.isInteger(exponent) && Math.abs(exponent) <= HIGHEST_WHOLE_POWER) {
      return exponent > 0 ? this.#power(a, exponent) : this.#define(`1 / ${this.#power(a, -exponent)}`);
    }
    return this.#define(OPERATORS[kind].code(a, this.name(b), this.name(graph.third[node])));
  }

  #power(base: string, exponent: number): string {
    if (exponent === 1) return base;
    const key = `${base}^${exponent}`;
    let name = this.#powers.get(key);
    if (name === undefined) {
      const half = exponent >> 1;
      this.#powers.set(
        key,
        (name = this.#define(`${this.#power(base, half)} * ${this.#power(base, exponent - half)}`)),
      );
    }
    return name;
  }

  #table(family: Family): string {
    let name = this.#tables.get(family);
    if (name !== undefined) return name;
    this.#tables.set(family, (name = `t${this.tableSizes.push(family.size) - 1}`));
    const argument = this.name(family.argument);
    const times = (factor: number): string => `${this.name(this.#graph.constant(factor))} * ${argument}`;
    const where = family.kind === "harmonics" ? `${times(family.first)}, ${times(family.step)}` : argument;
    this.statements.push(`kernels.${family.kind}(${name}, ${where}, ${family.count});`);
    return name;
  }

  #series({ tabled, others }: Series): string {
    const terms = others.map(([weight, term]) => `${this.name(weight)} * ${this.name(term)}`);
    for (const [family, weights] of tabled) {
      const table = this.#table(family);
      const positions = Int32Array.from(weights.keys()).sort();
      const [first, last] = [positions[0], positions[positions.length - 1]];
      terms.push(`kernels.series(s, ${this.hoisted.length}, ${table}, ${first}, ${last - first + 1})`);
      for (let k = first; k <= last; k++) this.hoisted.push(weights.get(k) ?? this.#graph.constant(0));
    }
    return terms.reduce((sum, term) => this.#define(`${sum} + ${term}`), "0");
  }
}
