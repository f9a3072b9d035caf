/** Finds the long series in a sum, each of which is expanded in one step. */
import { append } from "../../numeric/groups.ts";
import { add, magnitude, ONE, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { Waves, type Wave } from "../models/waves.ts";
import type { Slot, Step } from "./tape.ts";

/** Fewer terms of one argument than this stay apart, where each has a range of its own. */
export const FEWEST_TERMS = 6;
/** A Chebyshev series is sparse, and better left to the doubling formulas, past this many degrees for each term. */
const SPARSEST = 8;
/** No product of such numbers overflows. */
const LARGEST = 1e100;

/** The argument and the degree of each slot that is a Chebyshev polynomial. */
export type Chebyshevs = ReadonlyMap<Slot, { readonly argument: Slot; readonly degree: number }>;

/** A step, and the positions in the sum of the terms that it stands for. */
export interface Series extends Step {
  readonly positions: readonly number[];
}

interface Sum {
  readonly slots: readonly Slot[];
  readonly weights: readonly Interval[];
}

/** Sines and cosines of affine functions of one slot. */
export function findWaves(steps: readonly Step[], { slots, weights }: Sum): Series[] {
  const byArgument = new Map<Slot, (Wave & { position: number })[]>();
  slots.forEach((slot, position) => {
    const { operation, inputs } = steps[slot];
    if (operation.kind !== "smooth" || (operation.name !== "cos" && operation.name !== "sin")) return;
    const angle = steps[inputs[0]];
    const affine = angle.operation.kind === "sum" && angle.inputs.length === 1 ? angle.operation : undefined;
    const weight = weights[position];
    const frequency = affine?.weights[0] ?? ONE;
    const phase = affine?.constant ?? ZERO;
    if (!(magnitude(weight) + magnitude(frequency) + magnitude(phase) < LARGEST)) return;
    const isSine = operation.name === "sin";
    append(byArgument, affine ? angle.inputs[0] : inputs[0], { isSine, weight, frequency, phase, position });
  });
  return [...byArgument]
    .filter(([, waves]) => waves.length >= FEWEST_TERMS)
    .map(([argument, waves]) => ({
      operation: { kind: "waves", waves: new Waves(waves) },
      inputs: [argument],
      positions: waves.map(({ position }) => position),
    }));
}

export function findChebyshevs(known: Chebyshevs, sum: Sum): Series[] {
  const byArgument = new Map<Slot, { degree: number; position: number }[]>();
  sum.slots.forEach((slot, position) => {
    const term = known.get(slot);
    if (term && magnitude(sum.weights[position]) < LARGEST)
      append(byArgument, term.argument, { degree: term.degree, position });
  });
  return [...byArgument].flatMap(([argument, terms]): Series[] => {
    const highest = terms.reduce((most, { degree }) => Math.max(most, degree), 0);
    if (terms.length < FEWEST_TERMS || highest > SPARSEST * terms.length) return [];
    const weights = new Array<Interval>(highest + 1).fill(ZERO);
    for (const { degree, position } of terms) weights[degree] = add(weights[degree], sum.weights[position]);
    const positions = terms.map(({ position }) => position);
    return [{ operation: { kind: "chebyshevs", weights }, inputs: [argument], positions }];
  });
}
