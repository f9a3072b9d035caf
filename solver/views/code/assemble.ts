/** Gathers a run's variables and definitions into a program. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import type { Let } from "../../language/definitions.ts";
import type { Problem } from "../../model/problem.ts";
import { approximantOf } from "../approximant.ts";
import { termsOf, type Name, type Program, type Routine } from "./program.ts";
import { RoutineWriter, Unwritable } from "./routine.ts";
import { Tables } from "./tables.ts";

/** What a language can do. */
export interface Abilities {
  readonly title: string;
  readonly hasSingle: boolean;
  readonly has: (operator: OperatorName) => boolean;
}

/** A function whose value is an array becomes a routine for each entry. */
const MOST_ENTRIES = 64;

/** Where a fit has no function of its own, the one that it fits. */
function withApproximation(problem: Problem, lets: readonly Let[]): readonly Let[] {
  const { graph, constraints } = problem;
  const isFitted = ({ parameters, value }: Let): boolean =>
    parameters.length > 0 && (value?.nodes.some((node) => graph.dependsOn(node, ON_VARIABLES)) ?? false);
  const constraint = constraints.find(({ definesLevel }) => definesLevel) ?? constraints.at(0);
  const names = constraint?.indexSet.names ?? [];
  const approximant = constraint && names.length > 0 && !lets.some(isFitted) && approximantOf(problem, constraint.node);
  if (!approximant) return lets;
  const root = approximant.node;
  const parameters = names.map((name, axis) => ({ name, leaf: graph.index(axis) }));
  const value = { shape: [], isComplex: false, nodes: [root] };
  return [
    ...lets,
    { name: "approximation", parameters, value, uses: [{ args: parameters.map(({ leaf }) => leaf), results: [root] }] },
  ];
}

function isSingle({ graph, kinds }: Problem, lets: readonly Let[]): boolean {
  const roots = lets.flatMap(({ value }) => value?.nodes ?? []);
  const used = graph.reachable(roots, ON_VARIABLES).filter((node) => graph.kind[node] === "variable");
  const isFloat = (position: number): boolean => kinds.get(position)?.name === "float32";
  return [...kinds.keys()].some(isFloat) && used.every((node) => isFloat(graph.value[node]));
}

export function assemble(
  problem: Problem,
  written: readonly Let[],
  x: readonly number[],
  language: Abilities,
): Program {
  const lets = withApproximation(problem, written);
  const precision = language.hasSingle && isSingle(problem, lets) ? "single" : "double";
  const tables = new Tables(problem, x, precision);
  const calls = new Map<NodeId, { routine: Routine; args: readonly NodeId[] }>();
  const [routines, omissions]: [Routine[], string[]] = [[], []];

  function addRoutine(own: Let, name: Name, from: number, width: number): void {
    const roots = own.value?.nodes.slice(from, from + width) ?? [];
    const parameters = new Map(own.parameters.map(({ name: wanted, leaf }) => [leaf, { wanted, isUsers: false }]));
    const writer = new RoutineWriter(tables, calls, name.wanted, parameters, roots);
    const results = roots.map((root) => writer.write(root));
    const uses = own.uses.map(({ args, results: all }) => ({ args, results: all.slice(from, from + width) }));
    const comment = written.includes(own) ? [] : ["The function that is fitted."];
    const routine = { name, comment, parameters: [...parameters.values()], body: writer.body, results, uses };
    for (const term of termsOf(routine))
      if (term.kind === "operator" && !language.has(term.operator))
        throw new Unwritable(`needs ${term.operator}, which ${language.title} lacks`);
    routines.push(routine);
    for (const {
      args,
      results: [result],
    } of width === 1 ? uses : [])
      if (!calls.has(result) && args.every((node) => node < result)) calls.set(result, { routine, args });
  }

  function addValue({ name, value }: Let): void {
    const parts = value?.isComplex ? ["_re", "_im"] : [""];
    parts.forEach((part, k) => {
      const values = value?.nodes.filter((_, entry) => entry % parts.length === k).map(tables.valueOf) ?? [];
      tables.add(`${name}${part}`, values, [`The definition ${name}, at the solution.`], value?.shape.length === 0);
    });
  }

  for (const own of lets) {
    const [width, before] = [own.value?.isComplex ? 2 : 1, tables.all.length];
    const entries = (own.value?.nodes.length ?? 0) / width;
    try {
      if (own.value === null) throw new Unwritable("needs an argument that is a constant");
      if (own.parameters.length === 0) addValue(own);
      else if (entries > MOST_ENTRIES) throw new Unwritable(`has more than ${MOST_ENTRIES} entries`);
      else if (own.value.shape.length === 0)
        addRoutine(own, { wanted: own.name, isUsers: written.includes(own) }, 0, width);
      else
        for (let k = 0; k < entries; k++)
          addRoutine(own, { wanted: `${own.name}_${k + 1}`, isUsers: false }, k * width, width);
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      if (entries === 1) tables.all.length = before;
      omissions.push(`${own.name} ${error.message}`);
    }
  }
  return { precision, tables: tables.all, routines, omissions };
}
