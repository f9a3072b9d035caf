/** A node as the language would write it, for messages. What lies deep inside it is left out. */
import { formatNumber } from "../numeric/format.ts";
import type { Graph, NodeId, NodeKind } from "./graph.ts";

const DEEPEST = 5;
const MOST_TERMS = 4;

const INFIX: Partial<Record<NodeKind, { readonly sign: string; readonly binding: number }>> = {
  add: { sign: " + ", binding: 1 },
  subtract: { sign: " - ", binding: 1 },
  multiply: { sign: "*", binding: 2 },
  divide: { sign: "/", binding: 2 },
  power: { sign: "^", binding: 3 },
};
const CALLED: Partial<Record<NodeKind, string>> = { length: "sqrt", select: "if" };

export interface Names {
  readonly variables: readonly string[];
  readonly indices: readonly string[];
}

export function printNode(graph: Graph, root: NodeId, { variables, indices }: Names): string {
  function print(node: NodeId, around: number, depth: number): string {
    const [kind, leaf, args] = [graph.kind[node], graph.value[node], graph.args[node]];
    const bracketed = (text: string, binding: number): string => (binding < around ? `(${text})` : text);
    if (kind === "constant") return bracketed(formatNumber(leaf, 7), leaf < 0 ? 1 : Infinity);
    if (args.length === 0) return (kind === "variable" ? variables[leaf] : indices[leaf]) ?? "t";
    if (depth > DEEPEST) return "…";
    if (kind === "given") return print(args[0], around, depth);
    if (kind === "negate") return bracketed(`-${print(args[0], 2, depth)}`, 1);
    const infix = INFIX[kind];
    const parts = args.slice(0, MOST_TERMS).map((argument, k) => {
      const isTight = kind === "power" || (k > 0 && (kind === "subtract" || kind === "divide"));
      return print(argument, infix ? infix.binding + Number(isTight) : 0, depth + 1);
    });
    if (args.length > MOST_TERMS) parts.push("…");
    return infix ? bracketed(parts.join(infix.sign), infix.binding) : `${CALLED[kind] ?? kind}(${parts.join(", ")})`;
  }
  return print(root, 0, 0);
}
