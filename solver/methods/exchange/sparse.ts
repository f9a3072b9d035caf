/** The exchange method for a large sparse program: solve its rows, add every member's violated peaks, and so on. */
import { OBJECTIVE_FLOOR } from "../../numeric/kernels/codes.ts";
import type { Options } from "../../model/options.ts";
import { isInterval, type Member } from "../../model/sparse/families.ts";
import type { SparseProgram } from "../../model/sparse/program.ts";
import { AT_MOST, EQUAL, SQUARED } from "../../model/sparse/rows.ts";
import { clamp, largest } from "../../numeric/dense.ts";
import type { Inequalities } from "../../numeric/master.ts";
import { rowTimes } from "../../numeric/sparse.ts";
import type { FamilySearch } from "../../separate/family-search.ts";
import { heightOf } from "../../separate/peak.ts";
import { SparseSolver, type SparseChoice, type SparseSolution } from "../../subsolve/sparse.ts";
import type { Interruption, Proposal } from "../method.ts";
import { FAR_ON_RAY, NEAR_ON_RAY, TOLERANCE_SHARE } from "./kernels/tolerances.ts";
import { SPARSE } from "./tolerances.ts";

export interface SparseInput {
  readonly program: SparseProgram;
  readonly searches: readonly FamilySearch[];
  readonly options: Options;
  readonly interruption: () => Interruption | null;
  /** x has the problem's variables, and the objective is the program's own. */
  readonly record: (x: Float64Array, objective: number, violation: number, steps: number) => void;
  /** By how much the inequalities of a constraint are tightened. */
  readonly marginOf: (constraint: number) => number;
}

export interface SparseProposal extends Omit<SparseSolution, "status" | "steps">, Pick<Proposal, "ending" | "reason"> {
  /** x in the variables of the problem. */
  readonly point: Float64Array;
  /** The highest peak of each constraint at x, where it has been searched. */
  readonly tops: ReadonlyMap<number, Float64Array>;
  /** Set where the loop converged above the tolerance, since no cut could take the violation further down. */
  readonly isAtRounding?: boolean;
}

/** Rounding sets a floor to the violation, which shows as this many rounds that no longer halve it. */
const IDLE_PATIENCE = 3;
const VIOLATED_PATIENCE = 25;
/** Cuts around the peaks may add this share to the rows in a round, and split a stretch into this many parts at most. */
const SURROUNDING_SHARE = 0.05;
const MOST_PARTS = 64;

/** The least excess of a row that the interior-point method can tell from 0. */
function roundingIn({ starts, columns, entries, limits }: Inequalities, row: number, x: Float64Array): number {
  let terms = Math.abs(limits[row]);
  for (let at = starts[row]; at < starts[row + 1]; at++) terms += Math.abs(entries[at] * x[columns[at]]);
  return SPARSE.rounding * terms;
}

/** What the searches and the finite rows show at one point. */
interface Sweep {
  readonly violation: number;
  /** The largest violation, in multiples of its aim. */
  readonly excess: number;
  readonly tops: Map<number, Float64Array>;
}

export class SparseExchange {
  readonly #input: SparseInput;
  readonly #solver: SparseSolver;

  constructor(input: SparseInput, choice: SparseChoice) {
    const { program, marginOf } = input;
    const { rows } = program;
    this.#input = input;
    const marginOfRow = (row: number): number =>
      rows.roles[row] === AT_MOST && rows.owners[row] >= 0 ? marginOf(rows.owners[row]) : 0;
    this.#solver = new SparseSolver(program, marginOfRow, choice);
  }

  dispose(): void {
    this.#solver.dispose();
  }

  /** May be called again once the program has gained cuts. */
  run(): SparseProposal {
    const { program, options, interruption, record } = this.#input;
    const { lower, upper, level } = program.problem;
    const floor = level !== null ? SPARSE.worstCaseFloor : program.outer.length > 0 ? 0 : OBJECTIVE_FLOOR;
    const aim = {
      gap: (linear: number): number =>
        SPARSE.gapShare * options.gap * (Math.abs(linear - program.objective.limits[0]) + floor),
      excess: SPARSE.excessShare * options.tolerance,
    };
    let last: SparseProposal | undefined;
    for (let round = 1, idleRounds = 0, least = Infinity, looseness = 1; ; round++) {
      const { status, steps, ...solution } = this.#solver.solve({ ...aim, looseness }, () => interruption() !== null);
      const x = solution.x.map((value, j) => clamp(value || 0, lower[j] ?? -Infinity, upper[j] ?? Infinity));
      const ended = (ending: Proposal["ending"], reason: string, tops: Sweep["tops"] = new Map()): SparseProposal => ({
        ...solution,
        x,
        point: program.statedPoint(x),
        ending,
        reason,
        tops,
      });
      const early = interruption();
      if (early) return { ...(last ?? ended(early, "")), ending: early };
      if (status === "infeasible") return ended(status, "The constraints conflict.");
      if (status === "stalled")
        return { ...(last ?? ended(status, "")), ending: status, reason: "The linear program did not settle." };
      const { violation, excess, tops } = this.#sweep(x);
      record(program.statedPoint(x), this.#objectiveAt(x), violation, steps);
      last = ended("converged", "No peak is violated.", tops);
      const stop =
        interruption() ?? (round >= options.iterationLimit && excess > SPARSE.sufficientExcess ? "limit" : null);
      if (stop) return { ...last, ending: stop };
      if (violation === Infinity) return ended("stalled", "A constraint is undefined.", tops);
      if (solution.ray && !this.#block(x, solution.ray))
        return ended("unbounded", "The objective improves without end along a feasible ray.");
      idleRounds = excess >= least / 2 ? idleRounds + 1 : 0;
      least = Math.min(least, excess);
      const patience = violation <= options.tolerance ? IDLE_PATIENCE : VIOLATED_PATIENCE;
      const wasTight = looseness === 1;
      looseness = excess < Infinity && idleRounds === 0 ? clamp(excess / SPARSE.tightFrom, 1, SPARSE.loosest) : 1;
      if (!solution.ray && wasTight && (excess <= SPARSE.sufficientExcess || idleRounds >= patience))
        return { ...last, isAtRounding: violation > options.tolerance };
      if (round >= options.iterationLimit) return { ...last, ending: "limit" };
    }
  }

  #objectiveAt(x: Float64Array): number {
    const { objective, rows, squares } = this.#input.program;
    let sum = rowTimes(objective, 0, x) - objective.limits[0];
    for (let row = 0; squares > 0 && row < rows.count; row++)
      if (rows.roles[row] === SQUARED) sum += rows.weights[row] * (rowTimes(rows, row, x) - rows.limits[row]) ** 2;
    return sum;
  }

  /** Searches every member at x, and adds the peaks that are above its aim. */
  #sweep(x: Float64Array): Sweep {
    const { program, searches, options, interruption, marginOf } = this.#input;
    const { rows, problem } = program;
    const before = rows.count;
    const stated = program.statedPoint(x);
    const plainAim = TOLERANCE_SHARE * options.tolerance;
    const levelAim = Math.min(
      plainAim,
      SPARSE.worstCaseShare * (Math.abs(x[problem.level ?? 0]) + SPARSE.worstCaseFloor),
    );
    const tops = new Map<number, Float64Array>();
    const heights = new Float64Array(problem.constraints.length).fill(-Infinity);
    let [violation, excess] = [0, 0];
    const violated: [Member, number][] = [];
    const visit = (search: FamilySearch, member: Member): void => {
      const { constraint, node } = member;
      const aim = problem.constraints[constraint].definesLevel ? levelAim : plainAim;
      const margin = marginOf(constraint);
      for (const { point, value } of search.find(member, stated, -margin)) {
        const height = heightOf(value);
        if (height > heights[constraint]) tops.set(constraint, point);
        heights[constraint] = Math.max(heights[constraint], height);
        violation = Math.max(violation, height);
        if (!(value + margin > aim) || !program.addCut(constraint, node, point)) continue;
        if (isInterval(problem.constraints[constraint].indexSet)) violated.push([member, point[0]]);
        excess = Math.max(excess, (value + margin) / Math.max(aim, roundingIn(rows, rows.count - 1, x)));
      }
    };
    for (const search of searches) {
      for (const member of search.family.members) {
        if (interruption()) return { violation, excess, tops };
        visit(search, member);
      }
    }
    if (excess > SPARSE.sufficientExcess) this.#surround(violated, before);
    for (let row = 0; row < before; row++) {
      const value = rows.owners[row] < 0 ? 0 : rowTimes(rows, row, x) - rows.limits[row];
      violation = Math.max(violation, rows.roles[row] === EQUAL ? Math.abs(value) : value);
    }
    return { violation, excess, tops };
  }

  /**
   * A peak between two cuts falls with the square of their distance. Where cuts are few beside the other rows, as in a
   * fit to many data, more of them between those two cost next to nothing and save most of the rounds.
   */
  #surround(peaks: readonly (readonly [Member, number])[], earlierRows: number): void {
    const { program } = this.#input;
    const { owners, points } = program.rows;
    const parts = Math.min(MOST_PARTS, Math.floor((SURROUNDING_SHARE * earlierRows) / peaks.length));
    if (parts < 3) return;
    const cuts = new Map(peaks.map(([{ constraint }]): [number, number[]] => [constraint, []]));
    for (let row = 0; row < earlierRows; row++) cuts.get(owners[row])?.push(points.entries[points.starts[row]]);
    for (const [{ constraint, node }, peak] of peaks) {
      const known = cuts.get(constraint) ?? [];
      const low = known.reduce((most, each) => (each < peak ? Math.max(most, each) : most), -Infinity);
      const high = known.reduce((least, each) => (each > peak ? Math.min(least, each) : least), Infinity);
      for (let k = 1; k < parts && high - low < Infinity; k++)
        program.addCut(constraint, node, [clamp(low + ((high - low) * k) / parts, low, high)]);
    }
  }

  /** Adds the peaks far along a ray. Returns whether any of them blocks it. */
  #block(x: Float64Array, ray: Float64Array): boolean {
    const { rows } = this.#input.program;
    const before = rows.count;
    for (const distance of [NEAR_ON_RAY, FAR_ON_RAY]) {
      const length = (distance * (1 + largest(x))) / largest(ray);
      this.#sweep(x.map((value, j) => value + length * ray[j]));
    }
    for (let row = before; row < rows.count; row++) {
      const norm = largest(rows.entries, rows.starts[row], rows.starts[row + 1] - rows.starts[row]);
      if (rowTimes(rows, row, ray) > SPARSE.blocking * norm * largest(ray)) return true;
    }
    return false;
  }
}
