/** Which variables the looseness of a relaxation is due to. It only guides the splitting. */
import * as codes from "./codes.ts";
import { lesser, UNDERFLOW } from "./outward.ts";
import { Tape } from "./tape.ts";

/** Stands for the width of an endless range when blame is shared out. */
export const WIDEST: f64 = 1e30;

/** Hands a slot's blame to its arguments, by how much the width of each adds to its own. */
export function shareBlame(tape: Tape, slot: i32, blame: f64): void {
  const code = tape.code(slot);
  if (code === codes.FOREIGN) {
    const operands = tape.operands(slot);
    for (let k = 0; k < operands.length; k++)
      if (spread(tape, operands[k], false) > 0) tape.blames[operands[k]] += blame / f64(operands.length);
    return;
  }
  const a = tape.argument(slot, 1);
  const b = tape.argument(slot, 2);
  const c = tape.argument(slot, 3);
  const isRelative = code === codes.MULTIPLY || code === codes.DIVIDE;
  const aShare = spread(tape, a, isRelative);
  const bShare = spread(tape, b, isRelative);
  const cShare = spread(tape, c, false);
  const part = blame / (aShare + bShare + cShare + UNDERFLOW);
  if (aShare > 0) tape.blames[a] += part * aShare;
  if (bShare > 0) tape.blames[b] += part * bShare;
  if (cShare > 0) tape.blames[c] += part * cShare;
}

function spread(tape: Tape, slot: i32, isRelative: bool): f64 {
  if (slot < tape.firstVarying || tape.width(slot) === 0) return 0;
  return isRelative ? lesser(tape.width(slot) / tape.magnitude(slot), 2) : lesser(tape.width(slot), WIDEST);
}
