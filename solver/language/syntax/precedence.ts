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

/** The tree of operands within one pair of brackets, by Pratt's method. Operators of one level make one flat chain. */
export function applyPrecedence(links: readonly Link[]): Expression {
  let position = 0;
  const nextBinding = (): number => BINDING.get(links[position]?.operator) ?? -1;

  function readSigned(): Expression {
    const { signs, operand: base } = links[position++];
    const operator = links[position]?.operator;
    let inner = base;
    if (operator === "^" || operator === ".^") {
      const exponent = readSigned();
      inner = { kind: "power", from: base.from, to: exponent.to, base, exponent, operator };
    }
    for (let i = signs.length - 1; i >= 0; i--) inner = { kind: "negation", from: signs[i], to: inner.to, inner };
    return inner;
  }

  function readFrom(loosest: number): Expression {
    let left = readSigned();
    for (let level = nextBinding(); level >= loosest; level = nextBinding()) {
      const operands = [left];
      const operators: string[] = [];
      while (nextBinding() === level) {
        operators.push(links[position].operator);
        operands.push(readFrom(level + 1));
      }
      left = { kind: LEVELS[level][0], from: left.from, to: operands[operators.length].to, operands, operators };
    }
    return left;
  }

  return readFrom(0);
}
