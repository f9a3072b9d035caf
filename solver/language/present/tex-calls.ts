/** Calls of functions, as TeX. */
import { OPERATORS } from "../../expression/operators/index.ts";
import { bare } from "../syntax/parts.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { bracketed, fenced, MOST_ENTRIES, typeset, typesetAll, typesetBare, typesetOperand } from "./tex.ts";

const OPERATOR_NAMES: Partial<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(OPERATORS).map(([name, { tex }]) => [name, tex])),
  real: "\\operatorname{Re}",
  imag: "\\operatorname{Im}",
  db: "\\operatorname{dB}",
  ...Object.fromEntries(
    ["round", "mean", "length", "linspace", "poly", "interp", "bspline"].map((name) => [
      name,
      `\\operatorname{${name}}`,
    ]),
  ),
  hypot: "\\operatorname{hypot}",
  sum: "\\sum",
  prod: "\\prod",
};

function typesetCases({ args: [condition, yes, no] }: Call, count = 1): string {
  const rest = bare(no);
  const others =
    rest.kind === "call" && rest.name === "if" && count < MOST_ENTRIES
      ? typesetCases(rest, count + 1)
      : `${typeset(rest)} & \\text{otherwise}`;
  return `${typesetBare(yes)} & \\text{if } ${typesetBare(condition)} \\\\ ${others}`;
}

function typesetDerivative({ args: [written, by] }: Call): string {
  const name = typesetBare(by);
  let [inner, order] = [written, 1];
  while (inner.kind === "call" && inner.name === "diff" && typesetBare(inner.args[1]) === name)
    [inner, order] = [inner.args[0], order + 1];
  const power = order === 1 ? "" : `^{${order}}`;
  return `\\frac{\\partial${power}}{\\partial ${name}${power}} ${typesetOperand(inner)}`;
}

const isAtom = ({ kind }: Expression): boolean => ["number", "local", "global", "element", "group"].includes(kind);
const typesetAtom = (expression: Expression): string =>
  isAtom(expression) ? typeset(expression) : bracketed(typeset(expression));

export function typesetCall(call: Call): string {
  const { name, args } = call;
  switch (name) {
    case "sqrt":
      return `\\sqrt{${typesetAll(args)}}`;
    case "abs":
      return fenced("\\lvert", typesetAll(args), "\\rvert");
    case "norm":
      return fenced("\\lVert", typesetBare(args[0]), "\\rVert") + (args.length > 1 ? `_{${typesetBare(args[1])}}` : "");
    case "dot":
      return fenced("\\langle", typesetAll(args), "\\rangle");
    case "conj":
      return `\\overline{${typesetAll(args)}}`;
    case "floor":
    case "ceil":
      return fenced(`\\l${name}`, typesetAll(args), `\\r${name}`);
    case "factorial":
      return `${typesetAtom(args[0])}!`;
    case "binomial":
      return `\\binom{${typesetBare(args[0])}}{${typesetBare(args[1])}}`;
    case "mod":
      return `(${typesetAtom(args[0])} \\bmod ${typesetAtom(args[1])})`;
    case "besselj":
      return `J_{${typesetBare(args[0])}}${bracketed(typesetBare(args[1]))}`;
    case "cbrt":
      return `\\sqrt[3]{${typesetAll(args)}}`;
    case "chebyshev":
      return `T_{${typesetBare(args[0])}}${bracketed(typesetBare(args[1]))}`;
    case "if":
      return `\\begin{cases} ${typesetCases(call)} \\end{cases}`;
    case "diff":
      return typesetDerivative(call);
    default:
      return (OPERATOR_NAMES[name] ?? `\\${name}`) + bracketed(typesetAll(args));
  }
}
