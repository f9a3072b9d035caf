import { bare } from "../syntax/parts.ts";
import type { Chain, Element, Expression, List, Series } from "../syntax/tree.ts";
import { typesetCall } from "./tex-calls.ts";
import { typesetName, typesetNumber, typesetText } from "./tex-names.ts";

const SYMBOLS: Readonly<Record<string, string>> = {
  "<=": "\\le",
  ">=": "\\ge",
  "==": "=",
  "!=": "\\ne",
  and: "\\text{ and }",
  or: "\\text{ or }",
};

const CONSTANTS: Readonly<Record<string, string>> = { pi: "{\\pi}", e: "\\mathrm{e}", inf: "{\\infty}" };
const MOST_TERMS = 40;
export const MOST_ENTRIES = 8;
/** KaTeX recurses, and nobody reads a formula that is nested deeper. */
const DEEPEST = 40;

let depth = 0;

/** The first few items and the last, where there are too many to show. */
export function elided<T>(
  items: readonly T[],
  show: (item: T, position: number) => string,
  most = MOST_ENTRIES,
  dots = "\\dots",
): string[] {
  if (items.length <= most) return items.map(show);
  return [...items.slice(0, most - 2).map(show), dots, show(items[items.length - 1], items.length - 1)];
}

const isTall = (tex: string): boolean => /\\(frac|sum|prod|binom|begin|sqrt)|\^/.test(tex);
export const fenced = (open: string, tex: string, close: string): string =>
  isTall(tex) ? `\\mathopen{}\\mathclose{\\left${open} ${tex} \\right${close}}` : `${open} ${tex} ${close}`;
export const bracketed = (tex: string): string => fenced("(", tex, ")");

/** Where the layout itself groups, as under a root or in an exponent, brackets are left out. */
export const typesetBare = (expression: Expression): string => typeset(bare(expression));
export const typesetAll = (expressions: readonly Expression[]): string => elided(expressions, typesetBare).join(", ");

export function typeset(expression: Expression): string {
  if (depth >= DEEPEST) return "\\cdots";
  depth++;
  const tex = typesetByKind(expression);
  depth--;
  return tex;
}

function typesetByKind(expression: Expression): string {
  switch (expression.kind) {
    case "number":
      return typesetNumber(expression.text);
    case "constant":
      return CONSTANTS[expression.text];
    case "local":
    case "global":
      return typesetName(expression.name);
    case "element":
      return typesetElement(expression);
    case "imaginary":
      return `\\mathrm{${expression.text}}`;
    case "slice":
      return expression.range === null
        ? "{:}"
        : `${typesetBare(expression.range.first)}{:}${typesetBare(expression.range.last)}`;
    case "transpose":
      return `{${typesetBase(expression.inner)}}^{\\top}`;
    case "column": {
      const { data, key } = expression;
      return typesetName(data, typeof key === "string" ? [typesetText(key)] : ["{:}", typesetBare(key)]);
    }
    case "integral": {
      const { low, high, body, name } = expression;
      return `\\int_{${typesetBare(low)}}^{${typesetBare(high)}} ${typesetOperand(body)} \\,\\mathrm{d}${typesetName(name)}`;
    }
    case "group":
      return bracketed(typesetBare(expression));
    case "negation":
      return `-${typesetAfterSign(expression.inner)}`;
    case "power":
      return `${typesetBase(expression.base)}^{${expression.operator === ".^" ? "\\circ " : ""}${typesetBare(expression.exponent)}}`;
    case "use":
      return typesetName(expression.name) + "'".repeat(expression.primes ?? 0) + bracketed(typesetAll(expression.args));
    case "call":
      return typesetCall(expression);
    case "series":
      return typesetSeries(expression);
    case "list":
      return typesetList(expression);
    case "factors":
      return typesetFactors(expression);
    default:
      return typesetChain(expression);
  }
}

function typesetElement({ array, subscripts }: Element): string {
  const below = subscripts.map(typesetBare);
  if (array.kind === "local" || array.kind === "global") return typesetName(array.name, below);
  return `{${bracketed(typesetBare(array))}}_{${below.join(",")}}`;
}

function typesetAfterSign(expression: Expression): string {
  const tex = typeset(expression);
  return tex.startsWith("-") ? bracketed(tex) : tex;
}

/** Whether what follows would seem to fall under a sum sign, a derivative or a remainder. */
function isOpenEnded(expression: Expression): boolean {
  if (expression.kind === "negation") return isOpenEnded(expression.inner);
  return (
    expression.kind === "integral" ||
    (expression.kind === "series" && expression.name !== "list") ||
    (expression.kind === "call" && ["diff", "if", "sum", "prod"].includes(expression.name))
  );
}

function typesetBase(base: Expression): string {
  const tex = typeset(base);
  const isRaised = base.kind === "transpose" || (base.kind === "number" && tex.includes("^"));
  return isOpenEnded(base) || isRaised ? bracketed(tex) : tex;
}

function typesetChain({ kind, operands, operators }: Chain): string {
  const show = (operand: Expression, i: number): string => {
    if (i === 0) return typeset(operand);
    return `${SYMBOLS[operators[i - 1]] ?? operators[i - 1]} ${kind === "terms" ? typesetAfterSign(operand) : typeset(operand)}`;
  };
  return elided(operands, show, MOST_TERMS, kind === "terms" ? "+ \\cdots" : "\\cdots").join(" ");
}

/** Factors stand side by side, but a dot keeps numbers apart, and names of several letters. */
function productSign(left: string, right: string): string {
  if (/^\\o(dot|slash)/.test(right)) return "";
  if (/^(\d|\\frac)/.test(right)) return "\\cdot";
  if (/^[\d.]+$/.test(left)) return /^\\(math|text)it/.test(right) ? "\\," : "";
  return [left, right].some((factor) => /^\\(math|text)it/.test(factor)) ? "\\cdot" : "\\,";
}

function product(factors: readonly string[]): string {
  return factors.map((factor, i) => (i === 0 ? factor : `${productSign(factors[i - 1], factor)} ${factor}`)).join(" ");
}

/** `a*b/c*d` is the fraction ab over c, times d. A leading minus sign goes before the fraction. */
function typesetFactors({ operands, operators }: Chain): string {
  const [first] = operands;
  const shown = [first.kind === "negation" ? first.inner : first, ...operands.slice(1, MOST_TERMS)];
  let factors: string[] = [];
  for (let i = 0; i < shown.length; i++) {
    const operand = shown[i];
    if (operators[i - 1] === "/") factors = [`\\frac{${product(factors)}}{${typesetBare(operand)}}`];
    else if (operators[i - 1]?.startsWith("."))
      factors.push(`${operators[i - 1] === ".*" ? "\\odot" : "\\oslash"} ${typesetAfterSign(operand)}`);
    else if (i === 0 && operators[0] === "/") factors.push(typesetBare(operand));
    else
      factors.push(
        isOpenEnded(operand) && operators[i] === "*" ? bracketed(typeset(operand)) : typesetAfterSign(operand),
      );
  }
  if (operands.length > MOST_TERMS) factors.push("\\cdots");
  return (first.kind === "negation" ? "-" : "") + product(factors);
}

/** What a sum sign or a derivative acts on. */
export function typesetOperand(expression: Expression): string {
  return expression.kind === "terms" ? bracketed(typeset(expression)) : typesetAfterSign(expression);
}

function typesetSeries({ name, counters, body }: Series): string {
  if (name === "list") {
    const ranges = elided(
      counters,
      ({ name: counter, range }) =>
        `${typesetName(counter)}=${typesetBare(range.first)},\\dots,${typesetBare(range.last)}`,
    );
    return `{${bracketed(typesetBare(body))}}_{${ranges.join(";\\, ")}}`;
  }
  const signs = elided(
    counters,
    ({ name: counter, range }) =>
      `\\${name}_{${typesetName(counter)}=${typesetBare(range.first)}}^{${typesetBare(range.last)}}`,
  );
  return `${signs.join(" ")} ${typesetOperand(body)}`;
}

function typesetList({ items }: List): string {
  if (!items.every((item) => item.kind === "list")) return bracketed(typesetAll(items));
  const rows = elided(items, (row) => elided(row.items, typesetBare).join(" & "), MOST_ENTRIES, "\\vdots");
  return `\\begin{pmatrix} ${rows.join(" \\\\ ")} \\end{pmatrix}`;
}
