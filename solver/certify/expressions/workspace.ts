/** The proof's kernels. They hold the nodes of one graph at one x, and fetch them as they need them. */
import { ON_INDICES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { rangeOf, valueOf } from "../../expression/nodes.ts";
import { OPERATORS, type OperatorName } from "../../expression/operators/index.ts";
import type { Operator } from "../../expression/operators/operator.ts";
import { derivativeWeights } from "../../numeric/intervals/chebyshev.ts";
import { between, EVERYTHING, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { CONSTANT, INDEX, SPLINE } from "../../numeric/kernels/codes.ts";
import { spend } from "../../numeric/watch.ts";
import { KernelSet, type Address, type Workspace } from "../../numeric/workspace/lasting.ts";
import { BINARY, type Kernels } from "../kernels.generated.ts";
import { INTEGRAL } from "../kernels/codes.ts";
import { expandByJets } from "./jets.ts";

const QUESTIONS = [
  "narrow",
  "admit",
  "isNonzero",
  "excludes",
  "lacksCondition",
  "quotientNearZero",
  "errorOfRule",
  "splinePieces",
  "switchAt",
  "assume",
  "highestFace",
  "report",
  "visit",
] as const;

/** What the kernels ask during a search: see `kernels/host.ts`. */
export type Answers = Record<(typeof QUESTIONS)[number], (subject: number, at: Address) => unknown>;

/** Whose nodes the kernels hold. */
export interface Resident {
  readonly graph: Graph;
  readonly x: Float64Array;
  /** While a search runs. */
  answers: Answers | undefined;
}

export type ProofWorkspace = Workspace<Kernels, Resident>;

const KERNELS = new KernelSet<Kernels, Resident>(BINARY, importsOf);
const CODES: Partial<Record<NodeKind, number>> = { index: INDEX, spline: SPLINE, integral: INTEGRAL };
let current: ProofWorkspace | undefined;

/** The nodes of any other resident are cleared out. */
export function workspaceOf(resident: Resident): ProofWorkspace {
  if (current?.host === resident) return current;
  vacate();
  return (current = KERNELS.open(resident));
}

/** Lets go of the resident's graph. */
export function vacate(): void {
  if (current?.host?.answers !== undefined) throw new Error("A search is still using the proof's kernels.");
  if (current !== undefined) KERNELS.close(current);
  current = undefined;
}

/** `place` counts numbers from the address. */
export function readInterval({ numbers }: ProofWorkspace, address: Address, place: number): Interval {
  return between(numbers[(address >> 3) + place], numbers[(address >> 3) + place + 1]);
}

export function writeInterval({ numbers }: ProofWorkspace, address: Address, place: number, range: Interval): void {
  numbers[(address >> 3) + place] = range.low;
  numbers[(address >> 3) + place + 1] = range.high;
}

/** Of a node under the root that was enclosed last. */
export function lastRange(workspace: ProofWorkspace, node: NodeId): Interval {
  return readInterval(workspace, workspace.kernels.lastOf(node), 0);
}

function importsOf(workspace: ProofWorkspace): object {
  const names: OperatorName[] = [];
  const operators: Operator[] = [];
  for (const name in OPERATORS) {
    const operator = OPERATORS[name as OperatorName];
    CODES[name as OperatorName] = operator.code;
    names[operator.code] = name as OperatorName;
    operators[operator.code] = operator;
  }
  const graph = (): Graph => (workspace.host as Resident).graph;
  const read = (at: Address, place: number): Interval => readInterval(workspace, at, place);
  const write = (at: Address, range: Interval): void => writeInterval(workspace, at, 0, range);
  const lastValue = (node: NodeId): number => read(workspace.kernels.lastOf(node), 2).low;
  const imports: Record<string, (subject: number, at: number, second: number) => unknown> = {
    spend,
    evaluate: (code, a, b) => operators[code].evaluate(a, b, 0),
    describe(node, entry) {
      const { graph, x } = workspace.host as Resident;
      const kind = graph.kind[node];
      const args = graph.args[node];
      const number = kind === "variable" ? x[graph.value[node]] : graph.value[node];
      const isFixed = (graph.dependence[node] & ON_INDICES) === 0;
      const at = workspace.kernels.define(entry, node, CODES[kind] ?? CONSTANT, number, isFixed, args.length) >> 3;
      for (let k = 0; k < args.length; k++) workspace.numbers[at + k] = args[k];
    },
    evaluateNode: (node, at) => workspace.put([valueOf(graph(), node, lastValue)], at),
    encloseNode: (node, at) =>
      write(
        at,
        rangeOf(graph(), node, (argument) => lastRange(workspace, argument)),
      ),
    encloseOperator: (code, at) => write(at, operators[code].enclose(read(at, 0), read(at, 2), ZERO)),
    domainOf: (code, at) => write(at, operators[code].domain ?? EVERYTHING),
    expandByJets(code, at) {
      const [centre, scale, order] = workspace.view(at + 32, 3);
      const expansion = { span: read(at, 0), second: read(at, 2), centre, scale, order };
      const { coefficients, error } = expandByJets(names[code], expansion);
      workspace.put([error, ...coefficients], at);
      return coefficients.length;
    },
    ruleOf: (node, at) => workspace.put([integralAt(graph(), node).byRule(graph().exact)], at),
    weighChebyshevs(node, at) {
      const { args, value } = graph();
      const weights = derivativeWeights(value[args[node][1]], value[args[node][2]]);
      weights.forEach((weight, k) => writeInterval(workspace, at, 2 * k, weight));
      return weights.length;
    },
  };
  for (const question of QUESTIONS)
    imports[question] = (subject, at) => workspace.host?.answers?.[question](subject, at);
  return imports;
}
