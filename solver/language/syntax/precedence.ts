import type { Chain, Expression } from "./tree.ts";

/** An operand, with the operator that joins it to the one before. */
export interface Link {
  /** Empty for the first. */
  readonly operator: string;
  /** Where each of the minus signs before the operand begins. */
  readonly signs: readonly number[];
  readonly operand: Expression;
}

/** From the loosest to the tightest. Signs, and then powers, bind more tightly than all of them. */
const LEVELS: readonly (readonly [Chain["kind"], readonly string[]])[] = [
  ["or", ["or"]],
  ["and", ["and"]],
  ["comparison", ["<", "<=", ">", ">=", "==", "!="]],
  ["terms", ["+", "-"]],
  ["factors", ["*", "/", ".*", "./"]],
];
const BINDING = new Map(LEVELS.flatMap(([, operators], level) => operators.map((operator) => [operator, level])));

/** The links, and how many of them have been read. */
interface Reading {
  readonly links: readonly Link[];
  position: number;
  /** The level of the operator before the next link; −1 at the end. */
  level: number;
}

function readSigned(reading: Reading): Expression {
  const { links } = reading;
  const { signs, operand: base } = links[reading.position++];
  const operator = reading.position < links.length ? links[reading.position].operator : "";
  let inner = base;
  if (operator === "^" || operator === ".^") {
    const exponent = readSigned(reading);
    inner = { kind: "power", from: base.from, to: exponent.to, base, exponent, operator };
  } else reading.level = BINDING.get(operator) ?? -1;
  for (let i = signs.length - 1; i >= 0; i--) inner = { kind: "negation", from: signs[i], to: inner.to, inner };
  return inner;
}

function readFrom(reading: Reading, loosest: number): Expression {
  let left = readSigned(reading);
  for (let { level } = reading; level >= loosest; level = reading.level) {
    const operands = [left];
    const operators: string[] = [];
    while (reading.level === level) {
      operators.push(reading.links[reading.position].operator);
      operands.push(readFrom(reading, level + 1));
    }
    left = { kind: LEVELS[level][0], from: left.from, to: operands[operators.length].to, operands, operators };
  }
  return left;
}

/** The tree of operands within one pair of brackets, by Pratt's method. Operators of one level make one flat chain. */
export function applyPrecedence(links: readonly Link[]): Expression {
  return readFrom({ links, position: 0, level: -1 }, 0);
}
