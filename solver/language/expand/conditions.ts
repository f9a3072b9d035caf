import type { Graph, NodeId } from "../../expression/graph.ts";
import { bare } from "../syntax/parts.ts";
import type { Chain, Expression } from "../syntax/tree.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandScalar } from "./expressions.ts";

/** Holds where `excess` > 0 if `positive`, and where `excess` ≤ 0 otherwise. */
interface Test {
  readonly excess: NodeId;
  readonly positive: boolean;
  readonly relation: string;
}

interface Junction {
  readonly all: boolean;
  readonly parts: readonly OpenCondition[];
}

export type OpenCondition = Test | Junction;

/** A condition on constants is decided at once. */
export type Condition = OpenCondition | boolean;

function compare(graph: Graph, left: NodeId, relation: string, right: NodeId): Condition {
  const isReversed = relation === "<" || relation === ">=";
  const difference = isReversed ? graph.apply("subtract", right, left) : graph.apply("subtract", left, right);
  const excess = relation === "==" || relation === "!=" ? graph.apply("abs", difference) : difference;
  const positive = relation === "<" || relation === ">" || relation === "!=";
  return graph.isConstant(excess) ? graph.value[excess] > 0 === positive : { excess, positive, relation };
}

/** Stops at the first part that decides it, so `i > 1 and x[i - 1] > 0` never asks for x[0]. */
function join(all: boolean, length: number, part: (i: number) => Condition): Condition {
  const parts: OpenCondition[] = [];
  for (let i = 0; i < length; i++) {
    const condition = part(i);
    if (typeof condition !== "boolean") parts.push(condition);
    else if (condition !== all) return condition;
  }
  return parts.length === 0 ? all : parts.length === 1 ? parts[0] : { all, parts };
}

/** Gives the value of one side of a comparison. */
type SideReader = (on: Expansion, side: Expression, frame: Frame) => NodeId;

function expandComparison(on: Expansion, { operands, operators }: Chain, frame: Frame, read: SideReader): Condition {
  let right = read(on, operands[0], frame);
  return join(true, operators.length, (i) => {
    const left = right;
    right = read(on, operands[i + 1], frame);
    return compare(on.graph, left, operators[i], right);
  });
}

export function expandCondition(
  on: Expansion,
  written: Expression,
  frame: Frame,
  read: SideReader = expandScalar,
): Condition {
  const condition = bare(written);
  on.spend(4, condition);
  if (condition.kind === "comparison") return expandComparison(on, condition, frame, read);
  if (condition.kind !== "and" && condition.kind !== "or") {
    throw on.refuse(condition, "is not a condition. Compare two things, as in y > 0.");
  }
  return join(condition.kind === "and", condition.operands.length, (i) =>
    expandCondition(on, condition.operands[i], frame, read),
  );
}

/** `yes` where the condition holds, and `no` elsewhere. */
export function choose(graph: Graph, condition: OpenCondition, yes: NodeId, no: NodeId): NodeId {
  if ("excess" in condition) {
    return condition.positive
      ? graph.apply("select", condition.excess, yes, no)
      : graph.apply("select", condition.excess, no, yes);
  }
  return condition.all
    ? condition.parts.reduceRight((rest, part) => choose(graph, part, rest, no), yes)
    : condition.parts.reduceRight((rest, part) => choose(graph, part, yes, rest), no);
}
