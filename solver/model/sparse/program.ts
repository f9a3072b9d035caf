/** A problem as sparse rows, for sizes at which nothing may be dense and no constraint can be compiled by itself. */
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import {
  add,
  exactly,
  isDefined,
  MINUS_ONE,
  multiply,
  negate,
  ONE,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Problem } from "../problem.ts";
import type { SparseDirection } from "./basis.ts";
import { FormReader, type Form, type Term } from "./forms.ts";
import { AT_MOST, EnclosedRows, EQUAL, OF_BOUND, OF_OBJECTIVE, OF_LIFTING, SQUARED, type RowTag } from "./rows.ts";

/** A corner beside no more terms than this is split into its branches, and needs no variable. */
const FEW_TERMS = 8;
/** A row this long would make the normal equations dense. So would a few shorter ones, or any over lifted corners. */
const LONG_ROW = { any: 1000, rare: 64 };
/** More rows of that length than this mean that the equations are dense anyway. */
const RARE_ROWS = 8;
/** Such a row becomes a tree of sums of this many terms. */
const BRANCHING = 8;

/** Thrown where a part of the problem has no sparse linear form. `owner` is a constraint's position, or `OF_OBJECTIVE`. */
export class NotSparse extends Error {
  readonly owner: number;

  constructor(owner: number) {
    super("This part of the problem is not linear.");
    this.owner = owner;
  }
}

const formOf = (column: number, weight: Interval, constant = ZERO): Form => ({
  constant,
  columns: [column],
  weights: [weight],
  others: [],
});

/** The nodes from a root down to a sum of squares under a square root, outermost first; none if it is no such thing. */
function rootsAbove(graph: Graph, root: NodeId): NodeId[] {
  const chain: NodeId[] = [];
  for (let node = root; ;) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const moving = args.filter((argument) => graph.dependsOn(argument, ON_VARIABLES));
    const isPositive = (each: NodeId): boolean => graph.isConstant(each) && graph.value[each] > 0;
    chain.push(node);
    if (kind === "length" || kind === "sqrt") return chain;
    const rises =
      kind === "add" || (kind === "multiply" && args.some(isPositive)) || (kind === "divide" && isPositive(args[1]));
    if (moving.length !== 1 || !rises) return [];
    [node] = moving;
  }
}

/**
 * Minimise constant + cost · x + the weighted squares, subject to the other rows. Variables beyond the problem's own
 * stand for corners and partial sums. With any cuts, it is a relaxation of the problem over the reals.
 */
export class SparseProgram {
  readonly problem: Problem;
  readonly rows = new EnclosedRows();
  /** The linear part of the objective, in the sense of minimising, as one row: cost · x − limit. */
  readonly objective = new EnclosedRows();
  /** The objective is these rising functions, such as a root, of what is minimised here. The outermost comes first. */
  readonly outer: readonly NodeId[];
  size: number;
  squares = 0;
  /** How many rows are neither bounds nor cuts. */
  readonly finiteRows: number;
  #longRows = 0;
  readonly #reader: FormReader;
  /** For a corner that has been met, its variable; null while it has only been split. */
  readonly #corners = new Map<NodeId, number | null>();
  /** Inequalities that are still to be written. A corner's own must be split. */
  readonly #pending: { form: Form; tag: RowTag; mustSplit: boolean }[] = [];
  readonly #checkpoint: () => void;
  /** The columns of their variables are moves along these. */
  readonly #directions: readonly SparseDirection[];

  /** Reads the objective, the bounds and the finite constraints. `checkpoint` is called often, and may throw. */
  constructor(problem: Problem, checkpoint: () => void, directions: readonly SparseDirection[] = []) {
    const { graph, objective, sense, lower, upper } = problem;
    this.problem = problem;
    this.size = problem.names.length;
    this.#reader = new FormReader(graph);
    this.#checkpoint = checkpoint;
    this.#directions = directions;
    this.outer = sense === "minimize" ? rootsAbove(graph, objective) : [];
    const inner = this.outer.length > 0 ? graph.args[this.outer[this.outer.length - 1]][0] : objective;
    this.#addObjective(this.#reader.read(inner, sense === "minimize" ? ONE : MINUS_ONE));
    for (let j = 0; j < lower.length; j++) {
      const tag = { role: lower[j] === upper[j] ? EQUAL : AT_MOST, owner: OF_BOUND } as const;
      if (upper[j] < Infinity) this.rows.write(formOf(j, ONE, exactly(-upper[j])), tag);
      if (lower[j] > -Infinity && lower[j] < upper[j]) this.rows.write(formOf(j, MINUS_ONE, exactly(lower[j])), tag);
    }
    problem.constraints.forEach(({ node, equality, indexSet }, owner) => {
      if (indexSet.names.length > 0) return;
      if (indexSet.where.length > 0) throw new NotSparse(owner);
      this.#pending.push({
        form: this.#reader.read(node, ONE),
        tag: { role: equality ? EQUAL : AT_MOST, owner },
        mustSplit: false,
      });
      this.#flush();
    });
    this.finiteRows = this.rows.owners.subarray(0, this.rows.count).filter((owner) => owner !== OF_BOUND).length;
  }

  /** Adds the row of a linear piece of a constraint at an index point. Returns false where it has none there. */
  addCut(owner: number, piece: NodeId, point: ArrayLike<number>): boolean {
    const form = this.#reader.read(piece, ONE, point);
    return form.others.length === 0 && this.#write(form, { role: AT_MOST, owner, point });
  }

  /** The problem's variables at a point, or along a ray, of the program. */
  statedPoint(z: Float64Array): Float64Array {
    const x = z.slice(0, this.problem.names.length);
    for (const { variable, others } of this.#directions) for (const [j, move] of others) x[j] += move * z[variable];
    return x;
  }

  #inBasis(form: Form): Form {
    if (this.#directions.length === 0) return form;
    const along = this.#directions.map(({ others }) =>
      form.columns.reduce((sum, j, k) => add(sum, multiply(exactly(others.get(j) ?? 0), form.weights[k])), ZERO),
    );
    const columns = [...form.columns, ...this.#directions.map(({ variable }) => variable)];
    return { ...form, columns, weights: [...form.weights, ...along] };
  }

  #addObjective(form: Form): void {
    const { graph } = this.problem;
    const tag = { role: AT_MOST, owner: OF_OBJECTIVE } as const;
    for (const term of form.others) {
      const [base, exponent] = graph.args[term.node];
      if (graph.kind[term.node] === "power" && graph.equals(exponent, 2) && term.weight.low > 0) {
        const residual = this.#reader.read(graph.kind[base] === "abs" ? graph.args[base][0] : base, ONE);
        if (residual.others.length > 0 || !this.#write(residual, { ...tag, role: SQUARED, weight: term.weight.low }))
          throw new NotSparse(OF_OBJECTIVE);
        this.squares++;
      } else this.#lift(term, form, tag);
      this.#flush();
    }
    if (!this.objective.write(this.#inBasis(form), tag)) throw new NotSparse(OF_OBJECTIVE);
  }

  /** The linear expressions of which weight · corner is the largest. */
  #branchesOf({ node, weight }: Term, { role, owner }: RowTag): Term[] {
    const { graph } = this.problem;
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const isConvex = kind === "min" ? weight.high <= 0 : (kind === "abs" || kind === "max") && weight.low >= 0;
    if (role !== AT_MOST || !isConvex) throw new NotSparse(owner);
    return kind === "abs"
      ? [weight, negate(weight)].map((each) => ({ node: args[0], weight: each }))
      : args.map((each) => ({ node: each, weight }));
  }

  /** Puts a variable that is at least the corner, or for `min` its negative, in the corner's place. */
  #lift(term: Term, form: Form, tag: RowTag): void {
    const { node, weight } = term;
    this.#branchesOf(term, tag);
    const isLeast = this.problem.graph.kind[node] === "min";
    let column = this.#corners.get(node);
    if (typeof column !== "number") {
      this.#corners.set(node, (column = this.size++));
      const others = [{ node, weight: isLeast ? MINUS_ONE : ONE }];
      this.#pending.push({
        form: { ...formOf(column, MINUS_ONE), others },
        tag: { role: AT_MOST, owner: OF_LIFTING },
        mustSplit: true,
      });
    }
    form.columns.push(column);
    form.weights.push(isLeast ? negate(weight) : weight);
  }

  #flush(): void {
    this.#checkpoint();
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) {
      const { form, tag, mustSplit } = next;
      const [corner] = form.others;
      // A corner is split once at most, so that shared corners cannot multiply the rows.
      const maySplit = form.others.length === 1 && form.columns.length <= FEW_TERMS && !this.#corners.has(corner.node);
      if (mustSplit || maySplit) {
        if (maySplit) this.#corners.set(corner.node, null);
        for (const { node, weight } of this.#branchesOf(corner, tag)) {
          const branch = this.#reader.read(node, weight);
          branch.constant = add(branch.constant, form.constant);
          branch.columns.push(...form.columns);
          branch.weights.push(...form.weights);
          this.#pending.push({ form: branch, tag, mustSplit: false });
        }
      } else {
        for (const term of form.others) this.#lift(term, form, tag);
        if (!this.#write(form, tag)) throw new NotSparse(tag.owner);
      }
      this.#checkpoint();
    }
  }

  #write(stated: Form, tag: RowTag): boolean {
    const form = this.#inBasis(stated);
    const { length } = form.columns;
    const isLong =
      length > LONG_ROW.any || (length > LONG_ROW.rare && (form.others.length > 0 || this.#longRows++ < RARE_ROWS));
    if (isLong && !(isDefined(form.constant) && form.weights.every(isDefined))) return false;
    let rest = form;
    while (isLong && rest.columns.length > BRANCHING) {
      const sums: Form = { constant: form.constant, columns: [], weights: [], others: [] };
      for (let from = 0; from < rest.columns.length; from += BRANCHING) {
        const columns = [...rest.columns.slice(from, from + BRANCHING), this.size];
        const weights = [...rest.weights.slice(from, from + BRANCHING), MINUS_ONE];
        const role = tag.role === AT_MOST ? AT_MOST : EQUAL;
        if (!this.rows.write({ constant: ZERO, columns, weights, others: [] }, { role, owner: OF_LIFTING }))
          return false;
        sums.columns.push(this.size++);
        sums.weights.push(ONE);
      }
      rest = sums;
    }
    return this.rows.write(rest, tag);
  }
}
