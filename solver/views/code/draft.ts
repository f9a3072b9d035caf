/** A program while it is being written: what its routines share. */
import type { NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import { operate, type Quadrature, type Routine, type Term } from "./program.ts";
import { SpecialFunctions } from "./special.ts";
import type { Tables } from "./tables.ts";

/** What a language can do. */
export interface Abilities {
  readonly title: string;
  readonly hasSingle: boolean;
  readonly has: (operator: OperatorName) => boolean;
}

/** A function that cannot be written. The message says why, after its name. */
export class Unwritable extends Error {}

export class Draft {
  readonly tables: Tables;
  /** Each comes after those that it uses. */
  readonly routines: Routine[] = [];
  readonly quadratures: Quadrature[] = [];
  /** The nodes that are the value of a routine. */
  readonly calls = new Map<NodeId, { readonly routine: Routine; readonly args: readonly NodeId[] }>();
  readonly #language: Abilities;
  readonly #special: SpecialFunctions;

  constructor(tables: Tables, language: Abilities) {
    this.tables = tables;
    this.#language = language;
    this.#special = new SpecialFunctions(tables, this.routines);
  }

  /** The language's own operator, or else a routine in its place. */
  apply(operator: OperatorName, args: readonly Term[]): Term {
    const term = this.#language.has(operator) ? operate(operator, ...args) : this.#special.call(operator, args);
    if (term === null) throw new Unwritable(`needs ${operator}, which ${this.#language.title} lacks`);
    return term;
  }

  /** Takes back all that `write` added, if that throws. */
  whole(write: () => void): void {
    const lists = [this.tables.all, this.routines, this.quadratures];
    const lengths = lists.map(({ length }) => length);
    try {
      write();
    } catch (error) {
      lists.forEach((list, k) => (list.length = lengths[k]));
      throw error;
    }
  }
}
