/** Limits on the roots of a polynomial. */
import { ON_PLACEHOLDERS } from "../../expression/graph.ts";
import { polynomialIn } from "../../expression/polynomial.ts";
import type { RootLimit } from "../../model/problem.ts";
import { LIMITS } from "../limits.ts";
import { ROOT_FORMS } from "../syntax/roots.ts";
import { bare } from "../syntax/parts.ts";
import type { Chain, Roots } from "../syntax/tree.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandNumber, expandScalar } from "./expressions.ts";

export function expandRootLimit(
  on: Expansion,
  comparison: Chain,
  roots: Roots,
  frame: Frame,
): Omit<RootLimit, "label" | "indexSet"> {
  const { graph } = on;
  const { operands, operators } = comparison;
  const [small, large] = (operators[0] === ">=" ? operands.toReversed() : operands).map(bare);
  const argument = small.kind === "call" ? bare(small.args[0]) : small;
  const measure = (["real", "abs"] as const).find((name) => small.kind === "call" && small.name === name);
  const refusal = (): Error => on.refuse(comparison, `is not a limit that roots can have. ${ROOT_FORMS}`);
  if (
    operators.length > 1 ||
    operators[0] === "==" ||
    !measure ||
    argument.kind !== "local" ||
    argument.slot !== roots.slot
  )
    throw refusal();
  const leaf = (frame[roots.slot] = graph.placeholder());
  const limit = expandScalar(on, large, frame);
  if (graph.dependsOn(limit, ON_PLACEHOLDERS)) throw refusal();
  if (measure === "abs" && graph.isConstant(limit) && graph.value[limit] <= 0)
    throw on.refuse(large, `is ${graph.value[limit]}, but the radius for the roots must be positive.`);
  const written = roots.polynomial;
  const root = on.real(expandNumber(on, written, frame), written, "the polynomial in roots(…)");
  const coefficients = polynomialIn(graph, root, leaf, LIMITS.rootsDegree);
  if (coefficients === "too high") throw on.refuse(written, `has a degree past the limit of ${LIMITS.rootsDegree}.`);
  if (coefficients === "none")
    throw on.refuse(
      written,
      `is not a polynomial in ${roots.name}. Multiply by any denominator, and replace a delay by its Padé approximation.`,
    );
  if (coefficients.length < 2) throw on.refuse(written, `does not use ${roots.name}, so it has no roots.`);
  on.spend(2 ** (coefficients.length / 2) + coefficients.length ** 3, written);
  return { measure, limit, coefficients };
}
