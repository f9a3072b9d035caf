/** Decides whether a problem is solved as a large sparse one, and refuses those that are too large for any way. */
import { grouped, LIMITS } from "../../language/limits.ts";
import { SettingError, type MethodName } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { findDirections, type SparseDirection } from "../../model/sparse/basis.ts";
import { findFamilies, type Family } from "../../model/sparse/families.ts";
import { NotSparse, SparseProgram } from "../../model/sparse/program.ts";
import { OF_OBJECTIVE } from "../../model/sparse/rows.ts";
import { FamilySearch } from "../../separate/family-search.ts";
import type { Clock } from "../run.ts";

/** From this many constraints, branches of corners and squares on, sparse rows are the quicker way (`test/bench/large.ts`). */
const MANY_ROWS = 300;
/** They are from this many variables on too, if a row has no more than this share of them. */
const MANY_VARIABLES = 300;
const SPARSE_SHARE = 0.05;

/** A problem as sparse rows and families. */
export interface LargeModel {
  readonly program: SparseProgram;
  readonly families: readonly Family[];
  readonly searches: readonly FamilySearch[];
}

/** Thrown out of the reading when the run must stop. */
export class Interrupted extends Error {}

/** Reads a problem into rows, with cuts at samples of every index set. Throws `NotSparse` or `Interrupted`. */
export function readLarge(clock: Clock, problem: Problem): LargeModel {
  let calls = 0;
  const checkpoint = (): void => {
    if (++calls % 64 === 0 && clock.interruption()) throw new Interrupted();
  };
  const families = findFamilies(problem, checkpoint);
  const searches = families.map((family) => {
    checkpoint();
    return new FamilySearch(problem, family);
  });
  const read = (directions: readonly SparseDirection[]): SparseProgram => {
    const program = new SparseProgram(problem, checkpoint, directions);
    for (const search of searches) {
      for (const member of search.family.members) {
        for (const point of search.samplesOf(member)) {
          program.addCut(member.constraint, member.node, point);
          checkpoint();
        }
      }
    }
    return program;
  };
  const plain = read([]);
  const directions = findDirections(plain, () => clock.interruption() !== null);
  return { program: directions.length > 0 ? read(directions) : plain, families, searches };
}

/** Whether the dense methods can take the problem at all. */
export function fitsDense({ names, level }: Problem): boolean {
  return names.length - Number(level !== null) <= LIMITS.denseVariables;
}

function refusal({ names, level }: Problem, why: string): SettingError {
  const [count, dense, sparse] = [names.length - Number(level !== null), LIMITS.denseVariables, LIMITS.variables].map(
    grouped,
  );
  return new SettingError(
    `The problem has ${count} variables, past the limit of ${dense}. Only a sparse linear problem may have up to ${sparse}, and ${why}.`,
  );
}

/** A quick look, which spares small problems the reading. */
function mayBeLarge({ graph, names, constraints }: Problem): boolean {
  if (constraints.length > MANY_ROWS) return true;
  if (graph.size <= MANY_ROWS) return false;
  let terms = constraints.length;
  for (const kind of graph.kind) {
    if (kind === "abs" || kind === "max" || kind === "min" || kind === "power") terms++;
    if (kind === "spline" && names.length > MANY_VARIABLES) return true;
  }
  return terms > MANY_ROWS;
}

/** Why the sparse way is closed to a problem before it is even read, if it is. */
function obstacleTo({ kinds, constraints }: Problem, method: MethodName, clock: Clock): string | null {
  if (method !== "auto" && method !== "exchange") return `the method "${method}" is not for those`;
  if (kinds.size > 0) return "its variables must be continuous";
  if (constraints.some(({ strict }) => strict)) return "it may have no limit on roots";
  return clock.options.digits > 0 ? "it is solved in double precision" : null;
}

/** The problem as a large one; null where the dense methods are to take it. Throws a SettingError where nothing can. */
export function chooseLarge(
  clock: Clock,
  problem: Problem,
  method: MethodName,
  isPreferred = false,
): LargeModel | null {
  const isForced = !fitsDense(problem);
  const obstacle = obstacleTo(problem, method, clock);
  if (obstacle && isForced) throw refusal(problem, obstacle);
  if (obstacle || !(isForced || isPreferred || mayBeLarge(problem))) return null;
  try {
    const model = readLarge(clock, problem);
    const { rows, size, squares, finiteRows } = model.program;
    if (isForced && squares > 0) throw new NotSparse(OF_OBJECTIVE);
    const members = model.families.reduce((sum, family) => sum + family.members.length, 0);
    const isSparse = size > MANY_VARIABLES && rows.length <= SPARSE_SHARE * size * rows.count;
    return isForced || isPreferred || members + finiteRows > MANY_ROWS || isSparse ? model : null;
  } catch (error) {
    if (!(error instanceof NotSparse)) throw error;
    if (!isForced) return null;
    const part =
      error.owner >= 0
        ? problem.constraints[error.owner].label
        : error.owner === OF_OBJECTIVE
          ? "the objective"
          : "what stands in an abs, max or min";
    throw refusal(problem, `here ${part} is not linear, defined and over a fixed, bounded set`);
  }
}
