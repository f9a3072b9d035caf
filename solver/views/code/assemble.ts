/** Gathers a run's variables and definitions into a program. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { Let } from "../../language/definitions.ts";
import type { Problem } from "../../model/problem.ts";
import { approximantOf } from "../approximant.ts";
import { Draft, Unwritable, type Abilities } from "./draft.ts";
import type { Name, Program } from "./program.ts";
import { RoutineWriter } from "./routine.ts";
import { Tables } from "./tables.ts";

/** A function whose value is an array becomes a routine for each entry. */
const MOST_ENTRIES = 64;
const PARTS = ["re", "im"] as const;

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
  const parameters = names.map((name, axis) => ({ name, leaves: [graph.index(axis)] }));
  const value = { shape: [], isComplex: false, nodes: [root] };
  return [
    ...lets,
    {
      name: "approximation",
      parameters,
      value,
      uses: [{ args: parameters.flatMap(({ leaves }) => leaves), results: [root] }],
    },
  ];
}

function namesOfLeaves({ name, leaves }: Let["parameters"][number]): [NodeId, Name][] {
  const whole = { wanted: name, isUsers: false };
  if (leaves.length === 1) return [[leaves[0], whole]];
  return PARTS.map((part, k) => [leaves[k], { wanted: `${name}_${part}`, isUsers: false, of: { whole, part } }]);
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
  const draft = new Draft(tables, language);
  const { calls, routines, quadratures } = draft;
  const omissions: string[] = [];

  function addRoutine(own: Let, name: Name, from: number, width: number): void {
    const roots = own.value?.nodes.slice(from, from + width) ?? [];
    const parameters = new Map(own.parameters.flatMap(namesOfLeaves));
    const writer = new RoutineWriter(draft, name.wanted, parameters, roots);
    const results = roots.map((root) => writer.write(root));
    const uses = own.uses.map(({ args, results: all }) => ({ args, results: all.slice(from, from + width) }));
    const comment = written.includes(own) ? [] : ["The function that is fitted."];
    const routine = { name, comment, parameters: [...parameters.values()], body: writer.body, results, uses };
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
    const width = own.value?.isComplex ? 2 : 1;
    const entries = (own.value?.nodes.length ?? 0) / width;
    try {
      if (own.value === null) throw new Unwritable("needs an argument that is a constant");
      if (own.parameters.length === 0) addValue(own);
      else if (entries > MOST_ENTRIES) throw new Unwritable(`has more than ${MOST_ENTRIES} entries`);
      else if (own.value.shape.length === 0)
        draft.whole(() => addRoutine(own, { wanted: own.name, isUsers: written.includes(own) }, 0, width));
      else
        for (let k = 0; k < entries; k++)
          draft.whole(() => addRoutine(own, { wanted: `${own.name}_${k + 1}`, isUsers: false }, k * width, width));
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      omissions.push(`${own.name} ${error.message}`);
    }
  }
  return { precision, tables: tables.all, routines, quadratures, omissions };
}
