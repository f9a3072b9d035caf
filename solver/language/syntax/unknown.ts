import { CONSTANTS, FUNCTIONS, KEYWORDS } from "../builtins.ts";
import { shortened } from "../errors.ts";
import { didYouMean, nearest } from "../nearest.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";

/** Functions of other languages, and how to write them here. */
const EQUIVALENTS = new Map(
  Object.entries({
    arcsin: "asin(u)",
    arccos: "acos(u)",
    arctan: "atan(u)",
    fabs: "abs(u)",
    pow: "a^b",
    power: "a^b",
    log2: "log(u)/log(2)",
    hypot: "norm([a, b])",
    sign: "if(u > 0, 1, if(u < 0, -1, 0))",
    cot: "1/tan(u)",
    sec: "1/cos(u)",
    csc: "1/sin(u)",
    polyval: "poly(c, x), with the constant term first",
    angle: "arg(z)",
    Re: "real(z)",
    Im: "imag(z)",
    len: "length(x)",
    numel: "length(x)",
    interp1: "interp(xs, ys, t)",
    zeros: "[0 for i = 1:n]",
    ones: "[1 for i = 1:n]",
    transpose: "A'",
    csv: 'a statement of its own: data D = csv("readings.csv")',
    roots: '"real(s) <= 0 for s in roots(P)" or "abs(z) <= 1 for z in roots(P)"',
    nchoosek: "binomial(n, k)",
    Σ: "sum(E, i = 1:n)",
  }),
);

/** Cyrillic and Greek letters, above the Latin ones that they cannot be told from. */
const FOREIGN = "аеорсухіАВЕКМНОРСТХοΑΒΕΗΙΚΜΝΟΡΤΥΧ";
const LATIN = "aeopcyxiABEKMHOPCTXoABEHIKMNOPTYX";

function visibleNames(cursor: Cursor): string[] {
  const declared = [...cursor.declared.values()].filter(({ form }) => form !== "later").map(({ name }) => name);
  return [...cursor.locals.names(), ...declared, ...CONSTANTS.keys()];
}

/** Reads `x1` as x[1], `siny` as sin(y) and `by` as b*y, where those make sense. */
function splitName(cursor: Cursor, name: string): string | undefined {
  const isArray = (part: string): boolean =>
    cursor.locals.get(part)?.isArray ?? cursor.declared.get(part)?.form === "array";
  const isScalar = (part: string): boolean =>
    !isArray(part) && (cursor.locals.get(part) !== undefined || cursor.declared.has(part) || part === "pi");
  const isCalled = cursor.peek().text === "(";
  for (let cut = Math.min(name.length - 1, 20); cut > 0; cut--) {
    const [head, tail] = [name.slice(0, cut), name.slice(cut).replace(/^_/, "")];
    if (isArray(head) && (/^\d+$/.test(tail) || isScalar(tail))) return `${head}[${tail}]`;
    if (isScalar(head) && /^[2-9]$/.test(tail) && !cursor.declared.has(`${head}1`)) return `${head}^${tail}`;
    if (FUNCTIONS.has(head) && isScalar(tail)) return `${head}(${tail})`;
    if (isScalar(head) && (isScalar(tail) || isArray(tail) || (isCalled && FUNCTIONS.has(tail))))
      return `${head}*${tail}`;
  }
  return undefined;
}

/** Why the name that was just read means nothing here, and what to do about it. */
export function describeUnknown(cursor: Cursor, token: Token): string {
  const name = shortened(token.text);
  const quoted = cursor.source.quote(token);
  const later = cursor.declared.get(token.text);
  if (later !== undefined) {
    return later.from < token.from
      ? `${quoted} is used in its own declaration. A definition cannot be recursive.`
      : `${quoted} is used before it is declared, on line ${later.line}. Move that line up.`;
  }
  if (cursor.peek(-2).kind === "number" && /^_\d/.test(name))
    return `${quoted} is not part of a number. Write digits without "_".`;
  const visible = visibleNames(cursor);
  const latin = (text: string): string =>
    text.replace(/[^\0-\x7f]/g, (letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter);
  const twin = [...visible, ...FUNCTIONS.keys()].find(
    (known) => known.length === name.length && latin(known) === latin(name),
  );
  if (twin !== undefined)
    return `${quoted} only looks like "${twin}": one of them has a Cyrillic or Greek letter. Type it again.`;
  if (cursor.peek().text === "(") {
    const equivalent = EQUIVALENTS.get(name);
    if (equivalent !== undefined) return `There is no function ${quoted}. Write ${equivalent}.`;
    const suggestion = didYouMean(splitName(cursor, name) ?? nearest(name, [...visible, ...FUNCTIONS.keys()]));
    return `There is no function ${quoted}.${suggestion} Define a function of your own with "let ${name}(u) = …".`;
  }
  const suggestion = didYouMean(
    splitName(cursor, name) ?? nearest(name, name.length > 3 ? [...visible, ...KEYWORDS] : visible),
  );
  const asIndex =
    cursor.tokens[cursor.stretch.start].text === "let"
      ? `make it an argument, as in "let f(${name}) = …"`
      : `add "for ${name} ${cursor.peek(-2).text === "[" ? "= 1:n" : "in [low, high]"}"`;
  return `Unknown name ${quoted}.${suggestion} Declare it with "var" or "param" or, if it is an index, ${asIndex}.`;
}
