/** The operators' rules for their derivatives, written out for the kernels. */
import { OPERATORS } from "../expression/operators/index.ts";
import type { Algebra } from "../expression/operators/operator.ts";
import { CONSTANT, MOST_ARGUMENTS, OWN_VALUE } from "../numeric/kernels/codes.ts";
import { Kept, putNumbers } from "../numeric/workspace/memory.ts";

/**
 * First comes, for each code and argument, the term that is its derivative. A term is the place at which a code and its
 * three terms (0 for none) or a constant follow; or else it is negative, and stands for the value or an argument.
 */
function writeRules(): number[] {
  const table = new Array<number>(MOST_ARGUMENTS * CONSTANT).fill(0);
  const writer: Algebra = {
    constant: (value) => table.push(CONSTANT, value) - 2,
    apply: (name, a, b = 0, c = 0) => table.push(OPERATORS[name].code, a, b, c) - 4,
  };
  for (const { code, partials } of Object.values(OPERATORS))
    for (let k = 0; k < partials.length; k++)
      table[MOST_ARGUMENTS * code + k] = partials[k](writer, OWN_VALUE, ~0, ~1, ~2);
  return table;
}

export const PARTIAL_RULES = new Kept(() => putNumbers(writeRules()));
