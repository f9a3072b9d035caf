import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";
import {
  checkProblem,
  decodeText,
  formatError,
  outlineProblem,
  printProblem,
  readProblem,
  typesetProblem,
} from "../../../solver/language/index.ts";
import { PREAMBLE, REFUSALS } from "./refusals.ts";
import { meaningOf, problemsIn, valueOf } from "./support.ts";

const seed = Number(process.env.FUZZ_SEED ?? 1);
const scale = Number(process.env.FUZZ_SCALE ?? 1);
const holds = (arbitrary, check, runs) => fc.assert(fc.property(arbitrary, check), { seed, numRuns: runs * scale });

const SOUND = [...problemsIn("test/problems"), ...problemsIn("examples")];
const CORPUS = [
  ...[...SOUND, ...problemsIn("test/problems/typed")].map(([, text]) => text).filter((text) => !text.includes("22050")),
  ...REFUSALS.map(([statement]) => PREAMBLE + statement),
];
const PIECES = [
  ..."()[]|‖,,;:+-*/^=<>.%#'\"\\{}!²₁√½π∞∀∈≤−·\n\n\r\t\0\u200B\u0301\uD835𝑥é",
  ...`param var let option minimize max min worst for all in where and or start s.t. sum( if( diff( norm( chebyshev( mod(
    a b x x[1] w f( n i y e inf __proto__ 0 1 2 0.5 1e308 -1 1:n <= >= == ... %{ [0,1] [] ()`.split(/\s+/),
];
const piece = fc.tuple(fc.constantFrom(...PIECES), fc.constantFrom("", " ")).map((parts) => parts.join(""));

/** A text gives a problem that survives printing, or errors that lie within it. Nothing throws. */
function isHandled(text) {
  const { problem, errors } = checkProblem(text);
  expect(problem === null).toBe(errors.length > 0);
  for (const error of errors) {
    expect(0 <= error.from && error.from <= error.to && error.to <= text.length).toBe(true);
    expect(error.message).not.toMatch(/undefined|NaN|\[object|\n/);
    expect(formatError("f", text, error).split("\n")).toHaveLength(3);
  }
  outlineProblem(text);
  const rows = typesetProblem(text);
  if (problem === null) return;
  expect(meaningOf(printProblem(text))).toEqual(meaningOf(text));
  for (const { tex, condition } of rows)
    katex.renderToString(`${tex} ${condition}`, { strict: false, output: "mathml" });
}

test("any run of tokens is handled", () => {
  holds(fc.array(piece, { maxLength: 14, size: "max" }), (pieces) => isHandled(PREAMBLE + pieces.join("")), 3000);
});

test("any damage to a problem is handled", () => {
  const edit = fc.record({ at: fc.noBias(fc.nat()), removed: fc.nat(4), added: fc.oneof(fc.constant(""), piece) });
  const damage = (text, { at, removed, added }) => {
    const position = at % (text.length + 1);
    return text.slice(0, position) + added + text.slice(position + removed);
  };
  const uncommented = CORPUS.map((text) => text.replace(/^#.*\n/gm, ""));
  const damaged = fc.tuple(fc.noBias(fc.constantFrom(...uncommented)), fc.array(edit, { minLength: 1, maxLength: 3 }));
  holds(damaged, ([text, edits]) => isHandled(edits.reduce(damage, text)), 3000);
});

test("any characters and any bytes are handled", () => {
  holds(fc.string({ unit: "binary" }), (text) => isHandled(`var ${text}`), 500);
  holds(fc.uint8Array({ maxLength: 60 }), (bytes) => isHandled(decodeText(bytes)), 500);
});

test.each(SOUND)("%s is the same problem when printed and read again", (_, text) => {
  const printed = printProblem(text);
  expect(meaningOf(printed)).toEqual(meaningOf(text));
  expect(printProblem(printed)).toBe(printed);
});

// Random formulas, with the fewest brackets and in mixed spellings, beside their values in JavaScript.
const [SUM, PRODUCT, SIGNED, POWER, ATOM] = [0, 1, 2, 3, 4];
const POINT = { a: 0.7, b: -1.3 };
const within = (level, { text, binds }) => (binds >= level ? text : `(${text})`);
const { formula } = fc.letrec((tie) => {
  const part = tie("formula");
  const infix = (spellings, binds, evaluate) =>
    fc.tuple(part, fc.constantFrom(...spellings), part).map(([left, operator, right]) => ({
      text: within(binds, left) + operator + within(binds + 1, right),
      value: evaluate(left.value, right.value),
      binds,
    }));
  const around = (spellings, level, binds, evaluate) =>
    fc.tuple(part, fc.constantFrom(...spellings)).map(([inner, spelling]) => ({
      text: spelling.replace("_", within(level, inner)),
      value: evaluate(inner.value),
      binds,
    }));
  return {
    formula: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      fc
        .constantFrom(...Object.entries({ ...POINT, 2: 2, "2.5e-1": 0.25, π: Math.PI }))
        .map(([text, value]) => ({ text, value, binds: ATOM })),
      infix([" + ", "+"], SUM, (u, v) => u + v),
      infix([" - ", "−", " –"], SUM, (u, v) => u - v),
      infix(["*", " · ", " .* ", " "], PRODUCT, (u, v) => u * v).filter(
        ({ text }) => !/[^-+−–·*] [-−]/.test(text.replaceAll(" - ", "")),
      ),
      infix(["/", " ./ "], PRODUCT, (u, v) => u / v),
      around(["-_", "−_"], SIGNED, SIGNED, (u) => -u),
      around(["_^2", "_²", "_**2"], ATOM, POWER, (u) => u * u),
      around(["2^_"], SIGNED, POWER, (u) => 2 ** u),
      around(["|_|", "abs(_)"], SUM, ATOM, Math.abs),
      around(["cos(_)"], SUM, ATOM, Math.cos),
    ),
  };
});

test("a formula has its usual value, or is refused: it is never misread", () => {
  let read = 0;
  const runs = 3000;
  const check = ({ text, value }) => {
    const whole = `var a, b\nminimize ${text}`;
    if (!Number.isFinite(value) || checkProblem(whole).problem === null) return;
    const problem = readProblem(whole);
    expect(valueOf(problem, problem.objective, [POINT.a, POINT.b]) + 0).toBe(value + 0);
    read++;
  };
  holds(formula, check, runs);
  expect(read).toBeGreaterThan(0.7 * runs * scale);
});
