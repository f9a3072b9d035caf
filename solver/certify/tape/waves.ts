import { magnitude, ONE, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import type { Wave } from "../models/waves.ts";
import type { Slot, Step } from "./tape.ts";

/** Fewer sines and cosines of one argument than this stay apart, where each has a range of its own. */
export const FEWEST_WAVES = 6;

/** weight·slot as a wave, with its argument, if the slot is the sine or cosine of an affine function of one slot. */
export function asWave(steps: readonly Step[], slot: Slot, weight: Interval): { argument: Slot; wave: Wave } | null {
  const { operation, inputs } = steps[slot];
  if (operation.kind !== "smooth" || (operation.name !== "cos" && operation.name !== "sin")) return null;
  const angle = steps[inputs[0]];
  const affine = angle.operation.kind === "sum" && angle.inputs.length === 1 ? angle.operation : undefined;
  const frequency = affine?.weights[0] ?? ONE;
  const phase = affine?.constant ?? ZERO;
  if (!(magnitude(weight) + magnitude(frequency) + magnitude(phase) < 1e100)) return null;
  return {
    argument: affine ? angle.inputs[0] : inputs[0],
    wave: { isSine: operation.name === "sin", weight, frequency, phase },
  };
}
