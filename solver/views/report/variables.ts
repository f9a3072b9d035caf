/** Variables one scalar at a time, under the names that the user would write. */
import type { Decimals } from "../../model/decimals.ts";
import type { VariableBlock, VariableValue } from "../../model/problem.ts";
import type { Result } from "../../result.ts";

export { countScalars, entriesOf } from "../../model/variables.ts";

export interface Scalar {
  /** Such as `t`, `x[0]`, `a[1, 2]` or, for a part of a complex number, `imag(c[0])`. */
  readonly label: string;
  /** The declared name, and the subscripts as the text counts them. */
  readonly name: string;
  readonly subscripts: readonly number[];
  readonly part?: "re" | "im";
  readonly value: number;
}

function scalarsOf(
  name: string,
  value: VariableValue,
  first: readonly number[],
  subscripts: readonly number[],
): Scalar[] {
  if (Array.isArray(value)) {
    const from = first.at(subscripts.length) ?? 1;
    return value.flatMap((entry, position) => scalarsOf(name, entry, first, [...subscripts, from + position]));
  }
  const label = subscripts.length === 0 ? name : `${name}[${subscripts.join(", ")}]`;
  if (typeof value === "number") return [{ label, name, subscripts, value }];
  return [
    { label: `real(${label})`, name, subscripts, part: "re", value: value.re },
    { label: `imag(${label})`, name, subscripts, part: "im", value: value.im },
  ];
}

/** Every scalar in the order declared, which is that of `Iteration.x`. With no blocks, subscripts start at 1. */
export function flattenVariables(variables: Result["variables"], blocks: readonly VariableBlock[] = []): Scalar[] {
  const firstSubscripts = new Map(blocks.map((block) => [block.name, block.firstSubscripts]));
  return Object.entries(variables).flatMap(([name, value]) =>
    scalarsOf(name, value, firstSubscripts.get(name) ?? [], []),
  );
}

/** For each of those scalars, all its digits; null where the doubles are the answer. */
export function exactScalars({
  variables,
  exactVariables,
}: Pick<Result, "variables" | "exactVariables">): string[] | null {
  return exactVariables ? Object.keys(variables).flatMap((name) => decimalsIn(exactVariables[name] ?? [])) : null;
}

const decimalsIn = (value: Decimals): string[] => (typeof value === "string" ? [value] : value.flatMap(decimalsIn));
