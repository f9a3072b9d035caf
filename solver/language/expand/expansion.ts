import { Graph, GraphFull, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { DataFiles, Fit } from "../../model/data.ts";
import type { OptionOverrides } from "../../model/options.ts";
import type { Sheet } from "../data/sheet.ts";
import { FOLLOW_UP, LimitRefusal, Refusal, type Source, type Span } from "../errors.ts";
import { grouped, LIMITS } from "../limits.ts";
import { partsOf } from "../syntax/parts.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { isReal, type Scalar } from "./complex.ts";
import type { Curve } from "./curves.ts";
import type { OpenSheet } from "./data.ts";
import { isLong, type LongData } from "./long-lists.ts";
import { isTable, type Quantity, type Table } from "./table.ts";

/** The values of the indices, counters and arguments in force, by slot. */
export type Frame = Quantity[];

/** What reading needs besides the text and its parameters. */
export interface ReadingContext {
  readonly files?: DataFiles;
  /** Where the sheets of these very files are kept from one reading to the next, by their keys. */
  readonly opened?: Map<string, Sheet>;
  /** Whether long data is written out row by row too. */
  readonly writesOut?: boolean;
  /** Called many times a second, with the text's options so far. It ends the reading by throwing. */
  readonly poll?: (options: OptionOverrides) => void;
}

/** A few milliseconds of work. */
const STEPS_BETWEEN_POLLS = 20_000;

/** A function defined with `let`. It is expanded once for each list of arguments. */
export interface Defined {
  readonly body: Expression;
  /** About how many nodes one use makes, leaving aside the repeats of sums. */
  readonly size: number;
  readonly results: Map<number | string, Quantity>;
  /** The function and its derivatives, as far as primes have asked for them, at the placeholder `leaf`. */
  readonly slopes: Quantity[];
  leaf?: NodeId;
}

/** The graph that statements are expanded into, and what the declared names stand for. */
export class Expansion {
  readonly graph: Graph;
  readonly values = new Map<string, Quantity>();
  readonly functions = new Map<string, Defined>();
  readonly variableNames: string[] = [];
  readonly options: Record<string, number | boolean> = {};
  readonly sheets = new Map<string, OpenSheet>();
  readonly fits: Fit[] = [];
  /** The size under each `db`, and the nodes that are `abs` of something complex. */
  readonly decibels = new Map<NodeId, NodeId>();
  readonly complexSizes = new Set<NodeId>();
  /** What need not be worked out again. An expression that varies with its frame has null. */
  readonly invariants = new Map<Expression, Quantity | null>();
  readonly curves = new Map<Call, Curve>();
  readonly finiteTables = new WeakSet<Table<Scalar>>();
  readonly context: ReadingContext;
  /** Set once a long file is open. */
  long: LongData | null = null;
  /** How many loops and uses of functions are under way, in which an expression may be met again. */
  repetitions = 0;
  source: Source;
  readonly #home: Source;
  #steps = 0;
  #mostSteps: number = LIMITS.expansionSteps;
  #nextPoll = STEPS_BETWEEN_POLLS;

  constructor(source: Source, context: ReadingContext = {}, graph = new Graph(LIMITS.graphNodes)) {
    this.graph = graph;
    this.context = context;
    this.source = this.#home = source;
  }

  readonly poll = (): void => this.context.poll?.(this.options);

  /** The limits on size guard against a short text that grows out of hand. Rows of data are allowed their own share. */
  allowFor(rows: number): void {
    this.graph.capacity = Math.min(LIMITS.graphNodesWithData, this.graph.capacity + LIMITS.nodesForARow * rows);
    this.#mostSteps = (LIMITS.expansionSteps / LIMITS.graphNodes) * this.graph.capacity + LIMITS.stepsForARow * rows;
  }

  /** Forgets the work so far, for whoever expands the statements again. */
  renewAllowance(): void {
    [this.#steps, this.#nextPoll] = [0, STEPS_BETWEEN_POLLS];
  }

  /** Expands the statement at `span`, and gives undefined where it is refused. */
  attempt<T>(span: Span, step: () => T): T | undefined {
    return this.source.attempt(() => {
      try {
        return step();
      } catch (error) {
        throw error instanceof GraphFull ? this.tooLarge(span) : error;
      }
    });
  }

  /** Expands an expression from a text other than the problem's. */
  attemptIn<T>(source: Source, step: () => T): T | undefined {
    this.source = source;
    return this.attempt({ from: 0, to: source.text.length }, step);
  }

  /** Expands the body of a function. An error in it is quoted from the problem, and placed at the foreign text. */
  enter<T>(step: () => T): T {
    const foreign = this.source;
    if (foreign === this.#home) return step();
    this.source = this.#home;
    try {
      return step();
    } catch (error) {
      throw error instanceof Refusal ? new Refusal({ from: 0, to: foreign.text.length }, error.message) : error;
    } finally {
      this.source = foreign;
    }
  }

  /** Counts work, which is refused once there has been too much of it. */
  spend(steps: number, span: Span): void {
    this.#steps += steps;
    if (this.#steps > this.#nextPoll) {
      this.#nextPoll = this.#steps + STEPS_BETWEEN_POLLS;
      this.poll();
    }
    if (this.#steps <= this.#mostSteps) return;
    const limit = `${grouped(this.#mostSteps)} steps, or ${grouped(this.graph.capacity)} graph nodes`;
    throw new LimitRefusal(
      span,
      `Expanding the problem passes the limit of ${limit}, at ${this.source.quote(span)}. Use fewer terms.`,
    );
  }

  tooLarge(span: Span): Refusal {
    return new LimitRefusal(
      span,
      `${this.source.quote(span)} expands past the limit of ${grouped(this.graph.capacity)} graph nodes. Use fewer terms.`,
    );
  }

  /** A message that begins with the text at fault. */
  refuse(span: Span, fault: string): Refusal {
    return new Refusal(span, `${this.source.quote(span)} ${fault}`);
  }

  lookUp(name: string): Quantity {
    const value = this.values.get(name);
    if (value === undefined) throw FOLLOW_UP;
    return value;
  }

  /** What keeps `node` from being constant: `the variable x[2]`, or `an index`. */
  describeDependence(node: NodeId): string {
    const { graph } = this;
    const variable = graph.reachable([node], ON_VARIABLES).find((leaf) => graph.kind[leaf] === "variable");
    return variable === undefined ? "a continuous index" : `the variable ${this.variableNames[graph.value[variable]]}`;
  }

  /** The number that `node` is. `role` says what needs it: "a subscript". */
  constantOf(node: NodeId, span: Span, role: string): number {
    if (this.graph.isConstant(node)) return this.graph.value[node];
    throw this.refuse(span, `depends on ${this.describeDependence(node)}, but ${role} must be a constant.`);
  }

  /** Refuses a complex number, at the `i` or `j` that made it so. `role` says what must be real. */
  real(z: Scalar, expression: Expression, role = "a number here"): NodeId {
    if (isReal(z)) return z;
    throw this.refuseComplex(z.origin, expression, `but ${role} must be real`);
  }

  refuseComplex(origin: string, expression: Expression, conflict: string): Refusal {
    const find = (part: Expression): Expression | undefined =>
      part.kind === "imaginary" && part.text === origin
        ? part
        : partsOf(part)
            .map(find)
            .find((found) => found);
    const parts = "take abs(…), real(…) or imag(…)";
    const cause = this.values.has(origin)
      ? `the variable ${origin} is complex. To make it real, ${parts}`
      : `"${origin}" is not declared, and so is the imaginary unit. Is "for ${origin} = 1:n" missing? If not, ${parts}`;
    const message = `${this.source.quote(expression)} is complex, ${conflict}: ${cause}.`;
    return new Refusal(find(expression) ?? expression, message);
  }

  /** Refuses a constant that is infinite or not a number. */
  finite<T extends Quantity>(quantity: T, span: Span): T {
    if (typeof quantity !== "number") {
      // The rows of a long array were checked when it was made.
      if (isLong(quantity)) return quantity;
      const parts: readonly Scalar[] = isTable<Scalar>(quantity) ? quantity.nodes : [quantity.re, quantity.im];
      for (const part of parts) this.finite(part, span);
      return quantity;
    }
    const value = this.graph.value[quantity];
    if (Number.isFinite(value)) return quantity;
    if (Number.isNaN(value))
      throw this.refuse(span, "has no real value. Look for 0/0, or a root, power or logarithm of a negative number.");
    throw this.refuse(span, 'is infinite. Look for a division by 0 or an overflow; "inf" can only be a bound.');
  }
}
