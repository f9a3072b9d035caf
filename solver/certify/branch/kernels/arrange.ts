/** Puts the steps that the host wrote into the three parts of a tape, and finds out how they use the variables. */
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import * as codes from "./codes.ts";
import { Tape } from "./tape.ts";

/** The steps that a step takes. Those that it lacks are the first of all, which is the constant 0. */
function operandsOf(steps: List, step: i32, scratch: List): List {
  const code = steps[step << 2];
  if (code === codes.FOREIGN) return changetype<List>(steps[(step << 2) + 3]);
  scratch.length = 0;
  for (let k = 1; k < codes.STEP_LENGTH && code > codes.VARIABLE; k++) scratch.push(steps[(step << 2) + k]);
  return scratch;
}

/** `steps` come arguments first, each with its bits of `dependence`, and with its constant or its cost in `values`. */
export function createTape(id: i32, steps: List, values: Vector, dependence: List, root: i32): Tape {
  const size = dependence.length;
  const origins = newList(size);
  const slots = newList(size);
  const starts = newList(3);
  for (let part = 0; part < 3; part++) {
    starts[part] = origins.length;
    for (let step = 0; step < size; step++) {
      const uses = dependence[step];
      if (part !== (uses & codes.USES_VARIABLES ? (uses & codes.USES_INDICES ? 2 : 1) : 0)) continue;
      slots[step] = origins.length;
      origins.push(step);
    }
  }
  const arranged = newList(steps.length);
  const constants = newVector(size);
  const isCarried = newList(size).fill(0, size);
  const scratch = newList(codes.STEP_LENGTH);
  isCarried[root] = 1;
  for (let slot = 0; slot < size; slot++) {
    const step = origins[slot];
    const code = steps[step << 2];
    const operands = operandsOf(steps, step, scratch);
    for (let k = 0; k < operands.length; k++) {
      if (slot >= starts[1]) isCarried[operands[k]] = 1;
      operands[k] = slots[operands[k]];
    }
    const hasOwn = code > codes.VARIABLE && code !== codes.FOREIGN;
    arranged.push(code);
    for (let k = 1; k < codes.STEP_LENGTH; k++) arranged.push(hasOwn ? operands[k - 1] : steps[(step << 2) + k]);
    constants[slot] = values[step];
  }
  const carried = newList(size);
  for (let step = 0; step < size; step++)
    if (isCarried[step] && dependence[step] === codes.USES_INDICES) carried.push(slots[step]);
  return new Tape(id, origins, arranged, constants, carried, starts[1], starts[2], slots[root]);
}

/** Whether a step is linear in those of its operands that use a variable. */
function keepsLinear(tape: Tape, slot: i32): bool {
  const code = tape.code(slot);
  if (code <= codes.NEGATE || slot < tape.firstVarying) return true;
  const isFirstHeld = tape.argument(slot, 1) < tape.firstVarying;
  if (code === codes.SELECT) return isFirstHeld;
  return code === codes.MULTIPLY && (isFirstHeld || tape.argument(slot, 2) < tape.firstVarying);
}

/**
 * Whether a tape is linear. Marks in `isCurved` the variables under a step that is not, or with `marksAll` every one
 * that it uses.
 */
export function markCurved(tape: Tape, isCurved: List, marksAll: bool): bool {
  const isNeeded = newList(tape.size).fill(0, tape.size);
  const isUnder = newList(tape.size).fill(i32(marksAll), tape.size);
  const scratch = newList(codes.STEP_LENGTH);
  let isLinear = true;
  isNeeded[tape.root] = 1;
  for (let slot = tape.size - 1; slot >= tape.firstVarying; slot--) {
    const bends = !keepsLinear(tape, slot);
    const operands = operandsOf(tape.steps, slot, scratch);
    if (bends && isNeeded[slot]) isLinear = false;
    if (tape.code(slot) === codes.VARIABLE && isUnder[slot]) isCurved[tape.argument(slot, 1)] = 1;
    for (let k = 0; k < operands.length; k++) {
      isNeeded[operands[k]] |= isNeeded[slot];
      isUnder[operands[k]] |= isUnder[slot] | i32(bends);
    }
  }
  return isLinear;
}

export function usesVariable(tape: Tape, position: i32): bool {
  for (let slot = tape.firstVarying; slot < tape.size; slot++)
    if (tape.code(slot) === codes.VARIABLE && tape.argument(slot, 1) === position) return true;
  return false;
}
