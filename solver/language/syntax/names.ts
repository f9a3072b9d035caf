import type { Span } from "../errors.ts";

/** What a declared name is. A `faulty` one has an error in its declaration, so its uses are not judged. */
export interface Declared extends Span {
  readonly name: string;
  readonly keyword: "param" | "var" | "let" | "data";
  readonly line: number;
  form: "later" | "faulty" | "scalar" | "array" | "function" | "data";
  /** For a function, its arguments and how deep its body is nested. */
  args: readonly string[];
  nesting: number;
  /** Whether a function may give an array for single numbers. */
  givesArray: boolean;
}

interface Bound {
  readonly name: string;
  readonly slot: number;
  readonly isArray: boolean;
  readonly hides: Bound | undefined;
}

/** The indices, counters and arguments that are visible at one place of a statement. */
export class Locals {
  readonly #stack: Bound[] = [];
  readonly #visible = new Map<string, Bound>();

  get count(): number {
    return this.#stack.length;
  }

  get(name: string): Bound | undefined {
    return this.#visible.get(name);
  }

  names(): string[] {
    return [...this.#visible.keys()];
  }

  /** Returns the name's slot. */
  bind(name: string, isArray = false): number {
    const bound = { name, slot: this.#stack.length, isArray, hides: this.#visible.get(name) };
    this.#stack.push(bound);
    this.#visible.set(name, bound);
    return bound.slot;
  }

  /** Forgets all but the first `count`. */
  release(count: number): void {
    while (this.#stack.length > count) {
      const { name, hides } = this.#stack.pop() as Bound;
      if (hides === undefined) this.#visible.delete(name);
      else this.#visible.set(name, hides);
    }
  }
}
