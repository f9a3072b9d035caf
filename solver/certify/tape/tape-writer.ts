import {
  add,
  isDefined,
  MINUS_ONE,
  multiply,
  ONE,
  TWO,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Operation, Slot, Step } from "./tape.ts";
import { FEWEST_TERMS, findChebyshevs, findWaves } from "./series.ts";

/** constant + Σ weights[k]·slots[k], not yet on the tape. It has one owner, who may change it. */
export interface Form {
  constant: Interval;
  readonly slots: Slot[];
  readonly weights: Interval[];
}

/** Sums of this many powers of one base, up to this degree, become one polynomial step. */
const FEWEST_POWERS = 3;
const HIGHEST_POWER = 64;

export function constantForm(constant: Interval): Form {
  return { constant, slots: [], weights: [] };
}

export function slotForm(slot: Slot, weight = ONE): Form {
  return { constant: ZERO, slots: [slot], weights: [weight] };
}

function times(a: Interval, b: Interval): Interval {
  return a === ONE ? b : b === ONE ? a : multiply(a, b);
}

/** Adds weight·source to `target`. Terms of weight 0 stay, since they may be undefined. */
export function addTo(target: Form, source: Form, weight = ONE): Form {
  if (source.constant !== ZERO || !isDefined(weight))
    target.constant = add(target.constant, times(source.constant, weight));
  for (let k = 0; k < source.slots.length; k++) {
    target.slots.push(source.slots[k]);
    target.weights.push(times(source.weights[k], weight));
  }
  return target;
}

export function scaled(form: Form, weight: Interval): Form {
  return addTo(constantForm(ZERO), form, weight);
}

/** Appends steps to a tape, and shares the powers and Chebyshev polynomials of each slot. */
export class TapeWriter {
  readonly steps: Step[] = [];
  /** For each slot, another of which it is a whole power, and the exponent: itself and 1 at the least. */
  readonly #bases: Slot[] = [];
  readonly #exponents: number[] = [];
  readonly #shared = new Map<string, Slot>();
  readonly #chebyshevs = new Map<Slot, { argument: Slot; degree: number }>();

  write(operation: Operation, inputs: readonly Slot[]): Slot {
    this.#bases.push(this.steps.length);
    this.#exponents.push(1);
    return this.steps.push({ operation, inputs }) - 1;
  }

  once(key: string, write: () => Slot): Slot {
    const slot = this.#shared.get(key) ?? write();
    this.#shared.set(key, slot);
    return slot;
  }

  slotOf(form: Form): Slot {
    if (form.slots.length === 1 && form.weights[0] === ONE && form.constant === ZERO) return form.slots[0];
    const { constant, slots, weights } = form.slots.length > 1 ? this.#collect(this.#joinSeries(form)) : form;
    return this.write({ kind: "sum", constant, weights: weights.slice() }, slots.slice());
  }

  /** The form as a weight times one slot. */
  factor(form: Form): [Slot, Interval] {
    if (form.slots.length === 1 && form.constant === ZERO) return [form.slots[0], form.weights[0]];
    return [this.slotOf(form), ONE];
  }

  product(a: Slot, b: Slot): Slot {
    if (this.#bases[a] === this.#bases[b]) return this.power(this.#bases[a], this.#exponents[a] + this.#exponents[b]);
    return this.#damped(a, b) ?? this.#damped(b, a) ?? this.write({ kind: "product" }, [a, b]);
  }

  /** For a whole exponent from 1 on. */
  power(base: Slot, exponent: number): Slot {
    if (exponent === 1) return base;
    return this.once(`${base}^${exponent}`, () => {
      const half = this.power(base, exponent % 2 === 0 ? exponent / 2 : exponent - 1);
      const slot = this.write({ kind: "product" }, [half, exponent % 2 === 0 ? half : base]);
      this.#bases[slot] = base;
      this.#exponents[slot] = exponent;
      return slot;
    });
  }

  /** For a degree from 1 on, by the doubling formulas. */
  chebyshev(argument: Slot, degree: number): Slot {
    if (degree === 1) return argument;
    const slot = this.once(`T${degree}(${argument})`, () => {
      const halves = [Math.floor(degree / 2), Math.ceil(degree / 2)].map((half) => this.chebyshev(argument, half));
      const both = this.write({ kind: "product" }, halves);
      if (degree % 2 === 0) return this.write({ kind: "sum", constant: MINUS_ONE, weights: [TWO] }, [both]);
      return this.write({ kind: "sum", constant: ZERO, weights: [TWO, MINUS_ONE] }, [both, argument]);
    });
    this.#chebyshevs.set(slot, { argument, degree });
    return slot;
  }

  /** factor·logarithm, if that is a logarithm and the factor holds a positive power of its argument. */
  #damped(factor: Slot, logarithm: Slot): Slot | undefined {
    const { operation, inputs } = this.steps[logarithm];
    if (operation.kind !== "smooth" || (operation.name !== "log" && operation.name !== "log10")) return undefined;
    const exponent = this.#exponentIn(factor, inputs[0]);
    if (exponent > 0) {
      return this.write({ kind: "damped", exponent }, [
        inputs[0],
        this.write({ kind: "product" }, [factor, logarithm]),
      ]);
    }
    const parts = this.steps[factor];
    const position = parts.inputs.findIndex((part) => this.#exponentIn(part, inputs[0]) > 0);
    if (parts.operation.kind !== "product" || position < 0) return undefined;
    return this.product(this.product(parts.inputs[position], logarithm), parts.inputs[1 - position]);
  }

  #exponentIn(slot: Slot, base: Slot): number {
    if (slot === base) return 1;
    if (this.#bases[slot] === base) return this.#exponents[slot];
    const { operation, inputs } = this.steps[slot];
    return operation.kind === "root" && inputs[0] === base ? operation.exponent : 0;
  }

  #joinSeries(form: Form): Form {
    if (form.slots.length < FEWEST_TERMS) return form;
    const series = [...findWaves(this.steps, form), ...findChebyshevs(this.#chebyshevs, form)];
    if (series.length === 0) return form;
    const taken = new Set(series.flatMap(({ positions }) => positions));
    const joined = constantForm(form.constant);
    for (const { operation, inputs } of series) addTo(joined, slotForm(this.write(operation, inputs)));
    form.slots.forEach((slot, k) => taken.has(k) || addTo(joined, slotForm(slot, form.weights[k])));
    return joined;
  }

  /** Merges the terms of one slot, and the powers of one base. */
  #collect(form: Form): Form {
    const byBase = new Map<Slot, Map<Slot, Interval>>();
    form.slots.forEach((slot, k) => {
      const base = this.#exponents[slot] <= HIGHEST_POWER ? this.#bases[slot] : slot;
      const terms = byBase.get(base) ?? new Map<Slot, Interval>();
      const earlier = terms.get(slot);
      byBase.set(base, terms.set(slot, earlier === undefined ? form.weights[k] : add(earlier, form.weights[k])));
    });
    const collected = constantForm(form.constant);
    for (const [base, terms] of byBase) {
      if (terms.size >= FEWEST_POWERS) {
        collected.slots.push(this.#polynomial(base, collected.constant, terms));
        collected.weights.push(ONE);
        collected.constant = ZERO;
      } else {
        collected.slots.push(...terms.keys());
        collected.weights.push(...terms.values());
      }
    }
    return collected;
  }

  #polynomial(base: Slot, constant: Interval, terms: ReadonlyMap<Slot, Interval>): Slot {
    const weights = [constant];
    for (const [slot, weight] of terms) {
      const exponent = slot === base ? 1 : this.#exponents[slot];
      while (weights.length <= exponent) weights.push(ZERO);
      weights[exponent] = weight;
    }
    return this.write({ kind: "polynomial", weights }, [base]);
  }
}
