/** Writes a problem for the search as pieces g ≤ 0. The objective is one of them, less the goal, unless it is the goal itself. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import type { Problem } from "../../model/problem.ts";
import { signOver } from "../../model/sign.ts";
import type { Ranges } from "../../numeric/intervals/boxes.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import type { Formulation } from "./formulation.ts";
import { writeTape } from "./tape-writer.ts";
import type { SearchWorkspace } from "./workspace.ts";

/** How many numbers all index points may take together. */
const POOL_NUMBERS = 2 ** 24;

interface Pieces {
  readonly addresses: readonly Address[];
  /** For each constraint, the position of its first piece; and last, their number. */
  readonly firsts: readonly number[];
}

export function writePieces(problem: Problem, form: Formulation, workspace: SearchWorkspace, space: Address): Pieces {
  const { graph, objective, sense, constraints, level } = problem;
  const addresses: Address[] = [];
  const firsts: number[] = [];
  const sides = constraints.map(({ node, equality, indexSet }) =>
    equality ? [node, node] : splitCorners(graph, node, (weight) => signOver(problem, weight, indexSet)),
  );
  const indexed = sides.reduce(
    (sum, { length }, k) => sum + (constraints[k].indexSet.ranges.length > 0 ? length : 0),
    0,
  );
  const write = (node: NodeId, sign: number, less?: number): Address =>
    writeTape(graph, form, workspace, node, sign, less);
  const add = (alternatives: Address[], fences: Address[], ranges: Ranges, holdsLevel: boolean): number =>
    addresses.push(
      workspace.kernels.createPiece(
        space,
        workspace.putList(alternatives),
        workspace.putList(fences),
        workspace.put(ranges.map((parts) => parts[0][0]).concat(ranges.map((parts) => parts[parts.length - 1][1]))),
        ranges.length,
        holdsLevel,
        POOL_NUMBERS / Math.max(1, indexed),
      ),
    );
  if (form.goal === null) add([write(objective, sense === "minimize" ? 1 : -1, form.size - 1)], [], [], true);
  constraints.forEach(({ equality, indexSet: { ranges, where }, definesLevel }, k) => {
    const fences = where.filter((h) => !graph.dependsOn(h, ON_VARIABLES)).map((h) => write(h, 1));
    const escapes = where.filter((h) => graph.dependsOn(h, ON_VARIABLES)).map((h) => write(h, -1));
    firsts.push(addresses.length);
    sides[k].forEach((side, part) =>
      add(
        [write(side, equality && part === 1 ? -1 : 1)].concat(escapes),
        fences,
        ranges,
        definesLevel && level !== null,
      ),
    );
  });
  firsts.push(addresses.length);
  return { addresses, firsts };
}
