/** Writes one function of the problem as a routine: polynomials by Horner, series and splines by their helpers. */
import { breakpointsOf } from "../../expression/breakpoints.ts";
import { isLeaf, type Graph, type NodeId } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { chebyshevSlope, splineTables } from "./bases.ts";
import { Unwritable, type Draft } from "./draft.ts";
import { number, operate, type Assignment, type Name, type Routine, type Term } from "./program.ts";
import { addendsOf, byDegree, commonBase, productOf, seriesIn, varies, type Product, type Series } from "./sums.ts";
import type { Tables } from "./tables.ts";

/** Longer sums, and polynomials of more coefficients, are written a term to a line. */
const MOST_TERMS_IN_A_LINE = 3;
const MOST_OPERATIONS = 200_000;
const MOST_NESTING = 400;
const HELPERS = { chebyshev: "clenshaw", cos: "cosine_sum", sin: "sine_sum" } as const;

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
  readonly #draft: Draft;
  readonly #name: string;
  readonly #locals: Map<NodeId, Term>;
  readonly #parents = new Map<NodeId, number>();
  /** Nothing is computed ahead of a choice, since the branch that is not taken may be undefined. */
  #isInBranch = false;
  #operations = 0;
  #nesting = 0;

  constructor(draft: Draft, name: string, parameters: ReadonlyMap<NodeId, Name>, roots: readonly NodeId[]) {
    this.#graph = draft.tables.graph;
    this.#tables = draft.tables;
    this.#draft = draft;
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

  /** A function may be given an argument that it does not use, and that this routine does not have. */
  #callOf(node: NodeId): { readonly routine: Routine; readonly args: readonly NodeId[] } | undefined {
    const graph = this.#graph;
    const call = this.#draft.calls.get(node);
    const isMissing = (part: NodeId): boolean =>
      isLeaf(graph.kind[part]) && varies(graph, part) && !this.#locals.has(part);
    return call && !graph.reachable(call.args).some(isMissing) ? call : undefined;
  }

  #isWhole(node: NodeId): boolean {
    return this.#callOf(node) !== undefined || this.#locals.has(node) || (this.#parents.get(node) ?? 0) > 1;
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
    const [kind, args, call] = [graph.kind[node], graph.args[node], this.#callOf(node)];
    if (call) return { kind: "use", routine: call.routine, args: call.args.map((argument) => this.write(argument)) };
    if (kind === "spline") return this.#spline(node);
    if (kind === "integral") return this.#integral(node);
    if (isLeaf(kind)) throw new Unwritable("uses an index");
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
    return this.#draft.apply(
      kind,
      args.slice(0, kind === "sinc" ? 1 : undefined).map((argument) => this.write(argument)),
    );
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
    // x − 2 reads better than −2 + x, and rounds alike.
    if (terms.length === 2 && terms[0].kind === "number" && terms[0].value < 0) terms.reverse();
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

  #chebyshevSlope([argument, degree, order]: readonly NodeId[]): Term {
    const { value } = this.#graph;
    const table = this.#tables.add(`${this.#name}_series`, chebyshevSlope(value[degree], value[order]));
    return { kind: "helper", helper: "clenshaw", tables: [table], args: [this.write(argument)] };
  }

  #spline(node: NodeId): Term {
    const tables = splineTables(this.#tables, this.#name, node);
    return { kind: "helper", helper: "de_boor", tables, args: [this.write(this.#graph.args[node][0])] };
  }

  /** The integrand becomes a routine of its own, which is given the arguments that it uses. */
  #integral(node: NodeId): Term {
    const [graph, draft] = [this.#graph, this.#draft];
    const { integrand: root, t, args: all, span } = integralAt(graph, node);
    const leaves = all.filter((leaf) => varies(graph, leaf));
    const args = leaves.map((leaf) => this.write(leaf));
    const given = args.map((term) => (term.kind === "local" ? term.name.wanted : "x"));
    const names = [["t", "s", "u"].find((name) => !given.includes(name)) ?? "v", ...given];
    const parameters = new Map([t, ...leaves].map((leaf, k) => [leaf, { wanted: names[k], isUsers: false }]));
    const writer = new RoutineWriter(draft, this.#name, parameters, [root]);
    const results = [writer.write(root)];
    const integrand: Routine = {
      name: { wanted: `${this.#name}_integrand`, isUsers: false },
      comment: [],
      parameters: [...parameters.values()],
      body: writer.body,
      results,
      uses: [],
      role: "integrand",
    };
    const breakpoints = breakpointsOf(graph, root, t, [span.low, span.high]);
    const ends = this.#tables.add(`${this.#name}_ends`, [span.low, ...breakpoints, span.high]);
    draft.routines.push(integrand);
    draft.quadratures.push({ node, leaves, integrand, ends });
    return { kind: "integral", integrand, ends, args };
  }
}
