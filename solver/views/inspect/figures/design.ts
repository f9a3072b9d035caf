/** A problem as it is written, at one point. Forms are found in its syntax, which the expanded graph has forgotten. */
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../../expression/graph.ts";
import { valuesAt } from "../../../expression/values.ts";
import { partsOfScalar } from "../../../language/expand/complex.ts";
import type { Expansion, Frame } from "../../../language/expand/expansion.ts";
import { expand } from "../../../language/expand/expressions.ts";
import { nodesOf, type Quantity } from "../../../language/expand/table.ts";
import type { Reading } from "../../../language/read.ts";
import { bare, partsOf } from "../../../language/syntax/parts.ts";
import type { Expression, Statement } from "../../../language/syntax/tree.ts";
import type { Problem } from "../../../model/problem.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import type { Figure } from "../../charts/types.ts";
import { vectorOf } from "../point.ts";
import type { FiguresRequest, Landmark } from "../types.ts";
import { inView } from "../window.ts";

/** An expression, with what its indices, counters and arguments stand for. */
export interface Term {
  readonly expression: Expression;
  readonly frame: Frame;
}

/** A figure that is drawn only if it is asked for. */
export interface Draft extends Pick<Figure, "id" | "group"> {
  /** Null where there turns out to be nothing to see. */
  draw(view: readonly Range[] | undefined): Omit<Figure, "id" | "group"> | null;
}

const LONGEST_QUOTE = 48;
/** Definitions that use each other twice over would make a search of their syntax grow without end. */
const MOST_TERMS_SEARCHED = 400;

export class Design {
  readonly on: Expansion;
  readonly graph: Graph;
  readonly statements: readonly Statement[];
  readonly problem: Problem;
  readonly x: Float64Array;
  readonly landmarks: readonly Landmark[];
  #inView: Problem | undefined;

  constructor({ on, parsed, problem }: Reading, { at, landmarks = [] }: FiguresRequest) {
    this.on = on;
    this.graph = problem.graph;
    this.statements = parsed.statements;
    this.problem = problem;
    this.x = vectorOf(problem, at);
    this.landmarks = landmarks;
    this.graph.capacity = Infinity;
  }

  /** The problem with index sets that are finite and at rest. */
  get inView(): Problem {
    return (this.#inView ??= inView(this.problem, this.x, this.landmarks));
  }

  quantityOf({ expression, frame }: Term): Quantity {
    return expand(this.on, expression, frame);
  }

  numberOf(node: NodeId, point: readonly number[] = []): number {
    return valuesAt(this.graph, [node], this.x, point)[0];
  }

  uses(quantity: Quantity, dependence: number): boolean {
    const nodes = nodesOf(quantity).flatMap(partsOfScalar);
    return nodes.some((node) => this.graph.dependsOn(node, dependence));
  }

  /** Whether it is a function of an index which the variables shape. */
  isDesigned(term: Term): boolean {
    const quantity = this.quantityOf(term);
    return this.uses(quantity, ON_VARIABLES) && this.uses(quantity, ON_INDICES);
  }

  /** The operands or arguments. Sums over counters and conditions are not opened. */
  partsOf({ expression, frame }: Term): Term[] {
    const { kind } = expression;
    const isOpen = ["terms", "factors", "negation", "power", "use", "list"].includes(kind);
    const isPlainCall = expression.kind === "call" && expression.name !== "if";
    return isOpen || isPlainCall ? partsOf(expression).map((part) => ({ expression: bare(part), frame })) : [];
  }

  /** For the use of a `let`, what it is defined as. */
  bodyOf(term: Term): Term | null {
    const { expression } = term;
    const defined = expression.kind === "use" && !expression.primes && this.on.functions.get(expression.name);
    if (!defined) return null;
    return { expression: bare(defined.body), frame: this.partsOf(term).map((part) => this.quantityOf(part)) };
  }

  /** The outermost term within this one, or within the definitions that it uses, of which `read` makes something. */
  search<Found>(term: Term, read: (term: Term) => Found | null): Found | null {
    const waiting = [term];
    for (let k = 0; k < Math.min(waiting.length, MOST_TERMS_SEARCHED); k++) {
      const found = read(waiting[k]);
      if (found !== null) return found;
      const body = this.bodyOf(waiting[k]);
      waiting.push(...(body ? [body] : this.partsOf(waiting[k]).slice(0, MOST_TERMS_SEARCHED)));
    }
    return null;
  }

  quote({ expression: { from, to } }: Term): string {
    const text = this.on.source.text
      .slice(from, to)
      .replace(/[#%].*/g, "")
      .replace(/\s+/g, " ");
    return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
  }
}

export const isCallOf = ({ expression }: Term, ...names: string[]): boolean =>
  expression.kind === "call" && names.includes(expression.name);
