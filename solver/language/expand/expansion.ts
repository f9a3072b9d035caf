import { Graph, GraphFull, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { FOLLOW_UP, LimitRefusal, Refusal, type Source, type Span } from "../errors.ts";
import { grouped, LIMITS } from "../limits.ts";
import type { Expression } from "../syntax/tree.ts";
import type { Value } from "./table.ts";

/** The values of the indices, counters and arguments in force, by slot. */
export type Frame = Value[];

/** A function defined with `let`. It is expanded once for each list of arguments. */
export interface Defined {
  readonly body: Expression;
  /** About how many nodes one use makes, leaving aside the repeats of sums. */
  readonly size: number;
  readonly results: Map<number | string, NodeId>;
}

/** The graph that statements are expanded into, and what the declared names stand for. */
export class Expansion {
  readonly graph = new Graph(LIMITS.graphNodes);
  readonly values = new Map<string, Value>();
  readonly functions = new Map<string, Defined>();
  readonly variableNames: string[] = [];
  source: Source;
  readonly #home: Source;
  #steps = 0;

  constructor(source: Source) {
    this.source = this.#home = source;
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
  enter(step: () => NodeId): NodeId {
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
    if (this.#steps <= LIMITS.expansionSteps) return;
    const limit = `${grouped(LIMITS.expansionSteps)} steps, or ${grouped(LIMITS.graphNodes)} graph nodes`;
    throw new LimitRefusal(
      span,
      `Expanding the problem passes the limit of ${limit}, at ${this.source.quote(span)}. Use fewer terms.`,
    );
  }

  tooLarge(span: Span): Refusal {
    return new LimitRefusal(
      span,
      `${this.source.quote(span)} expands past the limit of ${grouped(LIMITS.graphNodes)} graph nodes. Use fewer terms.`,
    );
  }

  /** A message that begins with the text at fault. */
  refuse(span: Span, fault: string): Refusal {
    return new Refusal(span, `${this.source.quote(span)} ${fault}`);
  }

  lookUp(name: string): Value {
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

  /** Refuses a constant that is infinite or not a number. */
  finite(node: NodeId, span: Span): NodeId {
    const value = this.graph.value[node];
    if (Number.isFinite(value)) return node;
    if (Number.isNaN(value))
      throw this.refuse(span, "has no real value. Look for 0/0, or a root, power or logarithm of a negative number.");
    throw this.refuse(span, 'is infinite. Look for a division by 0 or an overflow; "inf" can only be a bound.');
  }
}
