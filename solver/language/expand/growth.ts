// Filling the graph to its limit takes seconds, so growth that is sure to get there is refused early.
import { partsOf } from "../syntax/parts.ts";
import type { Expression } from "../syntax/tree.ts";

/** A loop's growth is measured over stretches in which it adds at least this many nodes. */
const NODES_IN_A_STRETCH = 50_000;

/** Watches how fast a loop fills the graph. */
export class Forecast {
  readonly #rounds: number;
  readonly #capacity: number;
  #size: number;
  #round = 0;
  /** Nodes a round in the last stretch, and the round at its middle. */
  #last: { rate: number; middle: number } | null = null;

  constructor(size: number, rounds: number, capacity: number) {
    this.#capacity = capacity;
    this.#size = size;
    this.#rounds = rounds;
  }

  /** Whether the rounds that are left would pass the limit, even if their growth keeps slowing as it has. */
  overflows(size: number, round: number): boolean {
    if (size - this.#size < NODES_IN_A_STRETCH) return false;
    const rate = (size - this.#size) / (round - this.#round);
    const middle = (round + this.#round) / 2;
    const last = this.#last;
    this.#last = { rate, middle };
    this.#size = size;
    this.#round = round;
    if (last === null) return false;
    const slowing = Math.max(0, (last.rate - rate) / (middle - last.middle));
    const rateNow = Math.max(0, rate - slowing * (round - middle));
    const roundsLeft = Math.min(this.#rounds - round, rateNow / slowing);
    return size + roundsLeft * (rateNow - (slowing * roundsLeft) / 2) > this.#capacity;
  }
}

/**
 * About how many nodes one use of a definition makes. Functions that are handed its own arguments unchanged share
 * their nodes, as in a three-term recurrence, and of the branches of an `if` only one may be taken.
 */
export function sizeOfUse(body: Expression, functions: ReadonlyMap<string, { readonly size: number }>): number {
  let shared = 0;
  const visit = (expression: Expression): number => {
    const parts = partsOf(expression);
    if (expression.kind === "call" && expression.name === "if")
      return visit(parts[0]) + Math.min(visit(parts[1]), visit(parts[2]));
    let own = parts.length > 0 ? 1 : 0;
    for (let k = 0; k < parts.length; k++) own += visit(parts[k]);
    if (expression.kind !== "use") return own;
    const size = functions.get(expression.name)?.size ?? 0;
    if (expression.args.some(({ kind }) => kind !== "local")) return own + size;
    shared = Math.max(shared, size);
    return own;
  };
  return visit(body) + shared;
}
