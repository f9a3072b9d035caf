/** Groups constraints that differ only in their constants and variables, so that each group is compiled once. */
import type { Graph, NodeId, NodeKind } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import { isCompact, isMoving, MOST_GENERAL_INDICES } from "../index-set.ts";
import type { IndexSet, Problem } from "../problem.ts";
import { signOver } from "../sign.ts";
import { NotSparse } from "./program.ts";

/** A linear piece of a constraint that has indices. */
export interface Member {
  readonly constraint: number;
  readonly node: NodeId;
  /** The variable of each slot of the template, and then the value of each of its further inputs. */
  readonly inputs: readonly number[];
}

export interface Family {
  /** Its first `slots` variables stand for a member's, and the later ones for its constants. */
  readonly template: NodeId;
  readonly slots: number;
  /** The first member's. Where that is one interval, each member has its own. */
  readonly indexSet: IndexSet;
  readonly members: readonly Member[];
}

/** The constants of these may differ between members. Those of others, such as exponents, choose the code. */
const OPEN_KINDS: ReadonlySet<NodeKind> = new Set([
  "add",
  "subtract",
  "multiply",
  "divide",
  "min",
  "max",
  "select",
  "spline",
]);
const CORNERS: ReadonlySet<NodeKind> = new Set(["abs", "min", "max"]);

export function isInterval({ ranges, where }: IndexSet): boolean {
  return ranges.length === 1 && ranges[0].length === 1 && where.length === 0;
}

/** An expression's nodes other than constants, in an order that depends on its shape alone. */
interface Shape {
  readonly nodes: NodeId[];
  readonly key: string;
  readonly variables: number[];
  readonly constants: number[];
  readonly hasCorner: boolean;
}

/** The graph orders the two arguments of a sum or product by age. Here a constant comes first. */
function argumentsOf(graph: Graph, node: NodeId): readonly NodeId[] {
  const [kind, args] = [graph.kind[node], graph.args[node]];
  const commutes = args.length === 2 && (kind === "add" || kind === "multiply");
  return commutes && graph.isConstant(args[1]) ? [args[1], args[0]] : args;
}

function shapeOf(graph: Graph, root: NodeId): Shape {
  const nodes = [root];
  const places = new Map<NodeId, number>().set(root, 0);
  const [variables, constants]: number[][] = [[], []];
  let key = "";
  let hasCorner = false;
  for (const node of nodes) {
    const kind = graph.kind[node];
    hasCorner ||= CORNERS.has(kind);
    if (kind === "variable") variables.push(graph.value[node]);
    key += kind === "variable" ? ";x" : `;${kind}${graph.value[node]}`;
    for (const argument of argumentsOf(graph, node)) {
      if (!graph.isConstant(argument)) {
        if (!places.has(argument)) places.set(argument, nodes.push(argument) - 1);
        key += `,${places.get(argument)}`;
      } else if (OPEN_KINDS.has(kind)) key += constants.push(graph.value[argument]) && ",c";
      else key += `,c${graph.value[argument]}`;
    }
  }
  return { nodes, key, variables, constants, hasCorner };
}

/** The first member with variables in its slots, and in the place of each constant that is not common to all. */
function familyOf(graph: Graph, { nodes, variables, constants }: Shape, indexSet: IndexSet, members: Member[]): Family {
  const slots = variables.length;
  const varies = constants.map((value, k) => members.some(({ inputs }) => inputs[slots + k] !== value));
  const leaves = new Map<NodeId, (NodeId | undefined)[]>();
  const images = new Map<NodeId, NodeId>();
  let [seen, inputs] = [0, slots];
  for (const node of nodes) {
    if (graph.kind[node] === "variable") images.set(node, graph.variable(images.size));
    const isInput = (each: NodeId): boolean =>
      graph.isConstant(each) && OPEN_KINDS.has(graph.kind[node]) && varies[seen++];
    leaves.set(
      node,
      argumentsOf(graph, node).map((each) => (isInput(each) ? graph.variable(inputs++) : undefined)),
    );
  }
  for (const node of nodes.toSorted((a, b) => a - b)) {
    if (graph.args[node].length === 0) continue;
    const args = argumentsOf(graph, node).map((each, k) => leaves.get(node)?.[k] ?? images.get(each) ?? each);
    images.set(node, graph.rebuild(node, args, graph.exact));
  }
  return {
    template: images.get(nodes[0]) ?? nodes[0],
    slots,
    indexSet,
    members: members.map((member) => ({
      ...member,
      inputs: member.inputs.filter((_, k) => k < slots || varies[k - slots]),
    })),
  };
}

/** The pieces of all constraints that have indices. Throws `NotSparse` unless each is linear, on a fixed, compact set. */
export function findFamilies(problem: Problem, checkpoint: () => void): Family[] {
  const { graph } = problem;
  const groups = new Map<string, { shape: Shape; indexSet: IndexSet; members: Member[] }>();
  problem.constraints.forEach(({ node: whole, indexSet }, constraint) => {
    if (indexSet.names.length === 0) return;
    checkpoint();
    if (!isCompact(indexSet) || isMoving(graph, indexSet) || indexSet.names.length > MOST_GENERAL_INDICES)
      throw new NotSparse(constraint);
    const setKey = isInterval(indexSet) ? "" : JSON.stringify([indexSet.ranges, indexSet.where]);
    const first = shapeOf(graph, whole);
    for (const node of first.hasCorner
      ? splitCorners(graph, whole, (weight) => signOver(problem, weight, indexSet))
      : [whole]) {
      const shape = node === whole ? first : shapeOf(graph, node);
      let group = groups.get(shape.key + setKey);
      if (!group) {
        if (graph.traits.degreeOf(node) > 1) throw new NotSparse(constraint);
        groups.set(shape.key + setKey, (group = { shape, indexSet, members: [] }));
      }
      group.members.push({ constraint, node, inputs: shape.variables.concat(shape.constants) });
    }
  });
  return [...groups.values()].map(({ shape, indexSet, members }) => familyOf(graph, shape, indexSet, members));
}

/** Writes the values of a template's variables for one member. */
export function writeInputs({ slots }: Family, { inputs }: Member, x: Float64Array, into: Float64Array): void {
  for (let k = 0; k < inputs.length; k++) into[k] = k < slots ? x[inputs[k]] : inputs[k];
}
