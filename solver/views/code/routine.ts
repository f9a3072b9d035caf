/** Writes one function of the problem as a routine: polynomials by Horner, series and splines by their helpers. */
import { isLeaf, isTable, type Graph, type NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import { operate, type Assignment, type Name, type Routine, type Table, type Term } from "./program.ts";
import { addendsOf, byDegree, commonBase, productOf, seriesIn, varies, type Product, type Series } from "./sums.ts";
import type { Tables } from "./tables.ts";

/** A function that cannot be written. The message says why, after its name. */
export class Unwritable extends Error {}

/** Longer sums, and polynomials of more coefficients, are written a term to a line. */
const MOST_TERMS_IN_A_LINE = 3;
const MOST_OPERATIONS = 200_000;
const MOST_NESTING = 400;
const HELPERS = { chebyshev: "clenshaw", cos: "cosine_sum", sin: "sine_sum" } as const;

export type Calls = ReadonlyMap<NodeId, { readonly routine: Routine; readonly args: readonly NodeId[] }>;

const number = (value: number): Term => ({ kind: "number", value });
const isNegation = (term: Term): term is Term & { args: Term[] } =>
  term.kind === "operator" && term.operator === "negate";
const negate = (term: Term): Term =>
  term.kind === "number" ? number(-term.value) : isNegation(term) ? term.args[0] : operate("negate", term);
const plus = (a: Term, b: Term): Term =>
  isNegation(b) || (b.kind === "number" && b.value < 0) ? operate("subtract", a, negate(b)) : operate("add", a, b);
const times = (a: Term, b: Term): Term => (a.kind === "number" && a.value === 1 ? b : operate("multiply", a, b));

export class RoutineWriter {
  readonly body: Assignment[] = [];
  readonly #graph: Graph;
  readonly #tables: Tables;
  readonly #calls: Calls;
  readonly #name: string;
  readonly #locals: Map<NodeId, Term>;
  readonly #parents = new Map<NodeId, number>();
  /** Nothing is computed ahead of a choice, since the branch that is not taken may be undefined. */
  #isInBranch = false;
  #operations = 0;
  #nesting = 0;

  constructor(
    tables: Tables,
    calls: Calls,
    name: string,
    parameters: ReadonlyMap<NodeId, Name>,
    roots: readonly NodeId[],
  ) {
    this.#graph = tables.graph;
    this.#tables = tables;
    this.#calls = calls;
    this.#name = name;
    this.#locals = new Map([...parameters].map(([leaf, own]) => [leaf, { kind: "local", name: own }]));
    for (const node of this.#graph.reachable(roots))
      for (const argument of this.#graph.args[node])
        this.#parents.set(argument, (this.#parents.get(argument) ?? 0) + 1);
  }

  write(node: NodeId): Term {
    if (!varies(this.#graph, node)) return this.#tables.termOf([{ sign: 1, fixed: [node], varying: [] }]);
    const known = this.#locals.get(node);
    if (known) return known;
    if (++this.#operations > MOST_OPERATIONS || ++this.#nesting > MOST_NESTING) throw new Unwritable("is too long");
    const term = this.#compute(node);
    this.#nesting--;
    return (this.#parents.get(node) ?? 0) > 1 ? this.#keep(node, term) : term;
  }

  /** The sum of some terms, each with its sign. */
  writeSum(addends: readonly (readonly [NodeId, 1 | -1])[], root?: NodeId): Term {
    const isWhole = (node: NodeId): boolean => node !== root && this.#isWhole(node);
    return this.#sum(addends.map(([node, sign]) => productOf(this.#graph, node, isWhole, sign)));
  }

  #isWhole(node: NodeId): boolean {
    return this.#calls.has(node) || this.#locals.has(node) || (this.#parents.get(node) ?? 0) > 1;
  }

  #keep(node: NodeId, term: Term): Term {
    const kept = this.#named("t", term);
    if (kept.kind === "local") this.#locals.set(node, kept);
    return kept;
  }

  #named(wanted: string, value: Term): Term {
    return this.#isInBranch || value.kind === "local" ? value : this.#assign({ wanted, isUsers: false }, value);
  }

  #assign(name: Name, value: Term): Term {
    this.body.push({ name, value });
    return { kind: "local", name };
  }

  #compute(node: NodeId): Term {
    const graph = this.#graph;
    const [kind, args, call] = [graph.kind[node], graph.args[node], this.#calls.get(node)];
    if (call) return { kind: "use", routine: call.routine, args: call.args.map((argument) => this.write(argument)) };
    if (kind === "spline") return this.#spline(node);
    if (isLeaf(kind) || isTable(kind)) throw new Unwritable("holds an integral");
    if (kind === "given") return this.write(args[0]);
    if (kind === "select") return this.#choice(args);
    if (kind === "length") return operate("sqrt", this.write(args[0]));
    if (kind === "chebyshev" && !graph.equals(args[2], 0)) return this.#chebyshevSlope(args);
    if (kind === "add" || kind === "subtract" || kind === "multiply" || kind === "negate" || kind === "chebyshev")
      return this.writeSum(
        addendsOf(graph, node, (part) => part !== node && this.#isWhole(part)),
        node,
      );
    if (kind === "power" && graph.equals(args[1], 2)) return this.#power(args[0], 2);
    if (kind === "sinc" && !graph.equals(args[1], 0)) throw new Unwritable("holds a derivative of sinc");
    return operate(kind, ...args.slice(0, kind === "sinc" ? 1 : undefined).map((argument) => this.write(argument)));
  }

  #choice([condition, yes, no]: readonly NodeId[]): Term {
    const [test, was] = [this.write(condition), this.#isInBranch];
    this.#isInBranch = true;
    const term = operate("select", test, this.write(yes), this.write(no));
    this.#isInBranch = was;
    return term;
  }

  #power(base: NodeId, degree: number): Term {
    const term = this.#keep(base, this.write(base));
    return degree > 4 ? operate("power", term, number(degree)) : new Array<Term>(degree).fill(term).reduce(times);
  }

  #sum(products: readonly Product[]): Term {
    const { series, rest } = seriesIn(this.#graph, products, this.#tables.valueOf);
    const fixed = rest.filter(({ varying }) => varying.length === 0);
    const base = commonBase(this.#graph, rest);
    const others = rest.filter(({ varying }) => varying.length > 0);
    const own =
      base !== null
        ? [this.#horner(rest, base)]
        : [
            ...(fixed.length > 0 ? [this.#tables.termOf(fixed)] : []),
            ...others.map((product) => this.#product(product)),
          ];
    if (others.length === 0 && series.length === 1) this.#tables.noteTaps(this.#name, series[0], fixed);
    const terms = [...own, ...series.map((each) => this.#series(each))];
    if (terms.length <= MOST_TERMS_IN_A_LINE || this.#isInBranch) return terms.reduce(plus);
    const name = { wanted: "total", isUsers: false };
    return terms.slice(1).reduce((sum, term) => this.#assign(name, plus(sum, term)), this.#assign(name, terms[0]));
  }

  #product(product: Product): Term {
    const coefficient = this.#tables.termOf([{ ...product, sign: 1, varying: [] }]);
    const isNegative = coefficient.kind === "number" && coefficient.value < 0;
    const factors = product.varying.map((factor) => this.write(factor));
    const term = factors.reduce(times, isNegative ? negate(coefficient) : coefficient);
    return product.sign < 0 !== isNegative ? negate(term) : term;
  }

  /** Where only every second power occurs, as in a sine's polynomial, the rule runs in the square. */
  #horner(products: readonly Product[], base: NodeId): Term {
    const groups = byDegree(this.#graph, products, base);
    const degrees = [...groups.keys()].sort((a, b) => b - a);
    const gaps = degrees.map((degree, k) => degree - (degrees[k + 1] ?? 0));
    const square = gaps.includes(2) ? this.#named("square", this.#power(base, 2)) : null;
    const coefficients = degrees.map((degree) => this.#sum(groups.get(degree) ?? []));
    const name = { wanted: "acc", isUsers: false };
    const isLong = degrees.length > MOST_TERMS_IN_A_LINE && !this.#isInBranch;
    const raise = (sum: Term, gap: number): Term =>
      gap === 0 ? sum : times(sum, gap === 2 && square ? square : this.#power(base, gap));
    const last = coefficients.slice(1).reduce(
      (sum, coefficient, k) => {
        const next = plus(raise(sum, gaps[k]), coefficient);
        return isLong ? this.#assign(name, next) : next;
      },
      isLong ? this.#assign(name, coefficients[0]) : coefficients[0],
    );
    return raise(last, gaps[gaps.length - 1]);
  }

  #series({ kind, argument, first, step, terms }: Series): Term {
    const at = this.write(argument);
    const table = this.#tables.tableOf(`${this.#name}_${kind === "chebyshev" ? "series" : kind}`, terms);
    const args = kind === "chebyshev" ? [at] : [number(first), number(step), at];
    return { kind: "helper", helper: HELPERS[kind], tables: [table], args };
  }

  /** The derivative of a Chebyshev series is another, by the recurrence d[k − 1] = d[k + 1] + 2k c[k]. */
  #chebyshevSlope([argument, degree, order]: readonly NodeId[]): Term {
    const { value } = this.#graph;
    let series = Array.from({ length: value[degree] + 1 }, (_, k) => Number(k === value[degree]));
    for (let taken = 0; taken < value[order]; taken++) {
      const slope = new Array<number>(series.length + 1).fill(0);
      for (let k = series.length - 1; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * series[k];
      series = slope.slice(0, series.length - 1).with(0, slope[0] / 2);
    }
    const table = this.#tables.add(`${this.#name}_series`, series);
    return { kind: "helper", helper: "clenshaw", tables: [table], args: [this.write(argument)] };
  }

  #spline(node: NodeId): Term {
    const [at, ...given] = this.#graph.args[node];
    if (given.some((coefficient) => varies(this.#graph, coefficient)))
      throw new Unwritable("holds a spline of splines");
    const { knots: layout, order, first } = splineAt(this.#graph, node).layout;
    const { breakpoints, degree } = layout;
    const last = breakpoints.length - 1;
    let knots = Array.from(
      { length: last + 1 + 2 * degree },
      (_, k) => breakpoints[Math.max(0, Math.min(last, k - degree))],
    );
    const terms = Array.from({ length: last + degree }, (_, k): Product[] =>
      given[k - first] === undefined ? [] : [{ sign: 1, fixed: [given[k - first]], varying: [] }],
    );
    let values = terms.map((term) => this.#tables.sumOf(term));
    for (let own = degree; own > degree - order; own--, knots = knots.slice(1, -1))
      values = values.slice(1).map((value, k) => (own * (value - values[k])) / (knots[k + own + 1] - knots[k + 1]));
    const wanted = `${this.#name}_coefficients`;
    const coefficients: Table = order === 0 ? this.#tables.tableOf(wanted, terms) : this.#tables.add(wanted, values);
    const tables = [coefficients, this.#tables.add(`${this.#name}_knots`, knots)];
    return { kind: "helper", helper: "de_boor", tables, args: [this.write(at)] };
  }
}
