import { createParse } from "mathjs/number";
import type { Chain, Expression } from "./tree.ts";

declare module "mathjs/number" {
  /** The factory of `parse`, which the package exports without a type. */
  export const createParse: {
    (dependencies: Record<string, unknown>): { (text: string): unknown; isAlpha: (character: string) => boolean };
    readonly dependencies: string[];
  };
}

/** Stands for any operand in the text that mathjs reads, so no name or number of the user's reaches it. */
export const OPERAND = "a";

/** Operands and the operators between them, within one pair of brackets. */
export interface Run {
  /** Such as `a+-a*a^a`. */
  skeleton: string;
  readonly operands: Expression[];
  /** For what begins at an offset, the offset of the minus sign before it. */
  signs: Map<number, number> | null;
}

const RELATIONS = { smaller: "<", smallerEq: "<=", larger: ">", largerEq: ">=", equal: "==", unequal: "!=" };
const CHAINS: Partial<Record<string, Chain["kind"]>> = {
  "+": "terms",
  "-": "terms",
  "*": "factors",
  "/": "factors",
  and: "and",
  or: "or",
};

let current: Run;
let taken = 0;

// mathjs calls these three with `new`. They give our own nodes, which have positions; its own have none.

function SymbolNode(): Expression {
  return current.operands[taken++];
}

function OperatorNode(operator: string, _name: string, operands: Expression[]): Expression {
  const left = operands[0];
  if (operands.length === 1) {
    return { kind: "negation", from: current.signs?.get(left.from) ?? left.from, to: left.to, inner: left };
  }
  const right = operands[1];
  if (operator === "^") return { kind: "power", from: left.from, to: right.to, base: left, exponent: right };
  const kind = CHAINS[operator] ?? "comparison";
  if (left.kind !== kind) return { kind, from: left.from, to: right.to, operands, operators: [operator] };
  left.operands.push(right);
  left.operators.push(operator);
  left.to = right.to;
  return left;
}

function RelationalNode(names: (keyof typeof RELATIONS)[], operands: Expression[]): Expression {
  const operators = names.map((name) => RELATIONS[name]);
  return { kind: "comparison", from: operands[0].from, to: operands[operands.length - 1].to, operands, operators };
}

// A skeleton needs nothing else of mathjs. Its own nodes and type dispatch would make the bundle eight times as large.
const parse = createParse({
  ...Object.fromEntries(createParse.dependencies.map((name) => [name, null])),
  typed: Object.assign((_name: string, signatures: { string: unknown }) => signatures.string, {
    addConversion: () => {},
  }),
  SymbolNode,
  OperatorNode,
  RelationalNode,
});
parse.isAlpha = (character) => character >= "a" && character <= "z";

/** The tree that mathjs makes of a well-formed run. */
export function applyPrecedence(run: Run): Expression {
  if (run.skeleton === OPERAND) return run.operands[0];
  current = run;
  taken = 0;
  return parse(run.skeleton) as Expression;
}
