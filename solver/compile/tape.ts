import { ABSENT, isOperator, type Graph, type NodeId } from "./graph.ts";
import { NUMBERS, OPERATORS, type Operator } from "./operators.ts";

const ADD = 0;
const SUBTRACT = 1;
const MULTIPLY = 2;
const OTHER = 3;

/**
 * Interprets part of a graph. It serves whatever is evaluated once for each x, where generating code would cost
 * more than it saves.
 */
export class Tape {
  /** The value of every node, the leaves first. `slotOf` says which is where. */
  readonly values: Float64Array;
  readonly #slots = new Map<NodeId, number>();
  /** Pairs of a slot and the position in x, or in the index point, that fills it. */
  readonly #variables: number[] = [];
  readonly #indices: number[] = [];
  /** Four numbers an operation: its code and the slots of its arguments. */
  readonly #steps: number[] = [];
  readonly #operators: Operator[] = [];
  readonly #leafCount: number;
  #partials: Float64Array | undefined;
  #tangents: Float64Array | undefined;
  #evaluated = false;

  constructor(graph: Graph, roots: readonly NodeId[]) {
    const nodes = graph.reachable(roots);
    const slots = this.#slots;
    this.values = new Float64Array(nodes.length);
    for (const node of nodes) {
      const kind = graph.kind[node];
      if (isOperator(kind)) continue;
      if (kind === "constant") this.values[slots.size] = graph.value[node];
      else (kind === "variable" ? this.#variables : this.#indices).push(slots.size, graph.value[node]);
      slots.set(node, slots.size);
    }
    this.#leafCount = slots.size;
    for (const node of nodes) {
      const kind = graph.kind[node];
      if (!isOperator(kind)) continue;
      const code = kind === "add" ? ADD : kind === "subtract" ? SUBTRACT : kind === "multiply" ? MULTIPLY : OTHER;
      this.#steps.push(
        code,
        this.slotOf(graph.first[node]),
        this.slotOf(graph.second[node]),
        this.slotOf(graph.third[node]),
      );
      this.#operators.push(OPERATORS[kind]);
      slots.set(node, slots.size);
    }
  }

  slotOf(node: NodeId): number {
    return node === ABSENT ? 0 : (this.#slots.get(node) ?? 0);
  }

  /** Brings `values` up to date, and says whether they changed. The index point starts at `points[offset]`. */
  evaluate(x: Float64Array, points: Float64Array = x, offset = 0): boolean {
    const moved = this.#load(this.#variables, x, 0) + this.#load(this.#indices, points, offset);
    if (moved === 0 && this.#evaluated) return false;
    this.#evaluated = true;
    const { values } = this;
    const steps = this.#steps;
    for (let step = 0, slot = this.#leafCount; slot < values.length; step += 4, slot++) {
      const code = steps[step];
      const a = values[steps[step + 1]];
      const b = values[steps[step + 2]];
      if (code === ADD) values[slot] = a + b;
      else if (code === MULTIPLY) values[slot] = a * b;
      else if (code === SUBTRACT) values[slot] = a - b;
      else values[slot] = this.#operators[step >> 2].evaluate(a, b, values[steps[step + 3]]);
    }
    return true;
  }

  /**
   * Forward differentiation at the point last evaluated. The function returned gives the derivative of every
   * slot by the leaf in one slot, in an array that the next call overwrites.
   */
  linearise(): (leafSlot: number) => Float64Array {
    const { values } = this;
    const steps = this.#steps;
    const partials = (this.#partials ??= new Float64Array(steps.length));
    const tangents = (this.#tangents ??= new Float64Array(values.length));
    for (let step = 0, slot = this.#leafCount; slot < values.length; step += 4, slot++) {
      const rules = this.#operators[step >> 2].partials;
      for (let i = 0; i < rules.length; i++) {
        partials[step + 1 + i] = rules[i](
          NUMBERS,
          values[slot],
          values[steps[step + 1]],
          values[steps[step + 2]],
          values[steps[step + 3]],
        );
      }
    }
    return (leafSlot) => {
      for (let slot = 0; slot < this.#leafCount; slot++) tangents[slot] = 0;
      tangents[leafSlot] = 1;
      for (let step = 0, slot = this.#leafCount; slot < values.length; step += 4, slot++) {
        let sum = 0;
        for (let i = step + 1; i < step + 4; i++) {
          // Either factor may be undefined where the other is 0, as in a branch that is not taken.
          if (partials[i] !== 0 && tangents[steps[i]] !== 0) sum += partials[i] * tangents[steps[i]];
        }
        tangents[slot] = sum;
      }
      return tangents;
    };
  }

  /** Returns how many leaves changed. */
  #load(pairs: readonly number[], source: Float64Array, offset: number): number {
    let changed = 0;
    for (let i = 0; i < pairs.length; i += 2) {
      const value = source[offset + pairs[i + 1]];
      if (this.values[pairs[i]] === value) continue;
      this.values[pairs[i]] = value;
      changed++;
    }
    return changed;
  }
}
