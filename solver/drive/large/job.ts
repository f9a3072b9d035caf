/** Solves a large sparse problem, and proves what can be proved of it. Its `Bounds` give the status as for any other. */
import { boundByRange } from "../../certify/bound/range.ts";
import { checkRay } from "../../certify/bound/recession.ts";
import { boundSparse } from "../../certify/sparse/bound.ts";
import { rangesAt } from "../../certify/sparse/feasibility.ts";
import { activeRows } from "../../diagnose/sparse.ts";
import { rangeOf } from "../../expression/nodes.ts";
import { ON_VARIABLES } from "../../expression/graph.ts";
import { slackProblem } from "../../methods/exchange/least-violation.ts";
import { SparseExchange, type SparseProposal } from "../../methods/exchange/sparse.ts";
import type { Iteration } from "../../methods/method.ts";
import type { Problem } from "../../model/problem.ts";
import type { SparseProgram } from "../../model/sparse/program.ts";
import { unchanged } from "../../model/transforms/transform.ts";
import { append } from "../../numeric/groups.ts";
import { exactly, middle } from "../../numeric/intervals/interval.ts";
import type { Peak } from "../../separate/peak.ts";
import type { SparseChoice } from "../../subsolve/sparse.ts";
import { Bounds } from "../bounds.ts";
import { allowedWidth } from "../gap.ts";
import { Prover } from "../prover.ts";
import type { Clock } from "../run.ts";
import { examine, type LargeCandidate } from "./examine.ts";
import { fitsDense, Interrupted, readLarge, type LargeModel } from "./model.ts";

/** How often what the proof finds is fed back. */
const MOST_LESSONS = 20;
/** The margins that are tried in turn, as multiples of the tolerance plus ten times the excess. */
const MARGINS = [0, 0.2, 100];

/** What the objective is, in the sense of minimising, where the program's own is at least `inner`. */
function throughRoots({ problem: { graph }, outer }: SparseProgram, inner: number): number {
  if (outer.length === 0) return inner;
  return outer.reduceRight(
    (low, node) =>
      rangeOf(graph, node, (each) => exactly(graph.dependsOn(each, ON_VARIABLES) ? low : graph.value[each])).low,
    Math.max(0, inner),
  );
}

export class LargeJob {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly prover: Prover;
  readonly iterations: Iteration[] = [];
  /** The constraints that have multipliers where the violation is least. */
  blamed: readonly number[] = [];
  strict: { readonly margin: number; readonly cost: number } | null = null;
  readonly #model: LargeModel | null;

  /** Without a model, which the clock did not leave time to read, there is only the start to report on. */
  constructor(clock: Clock, problem: Problem, model: LargeModel | null) {
    this.clock = clock;
    this.problem = problem;
    this.#model = model;
    this.prover = new Prover(clock, problem, unchanged(problem));
  }

  get program(): SparseProgram | undefined {
    return this.#model?.program;
  }

  solve(start: Float64Array): Bounds<LargeCandidate> {
    const model = this.#model;
    const { options, interruption } = this.clock;
    if (!model) return new Bounds(this.look(start), options);
    const bounds = new Bounds(this.#optimise(model, "quicker"), options);
    const { ending } = bounds.incumbent.attempt.proposal;
    if (!interruption() && (ending === "stalled" || ending === "infeasible" || ending === "unbounded"))
      this.#explain(model, bounds);
    this.#certify(model.program, bounds);
    if (bounds.incumbent.attempt.proposal.ending === "converged") this.#tighten(model, bounds);
    if (!bounds.isSettled && !interruption()) bounds.accept(this.prover.within(() => boundByRange(this.problem)));
    // An iterate is seldom feasible before the last, and the start may be.
    if (!bounds.isSettled && !bounds.incumbent.isFeasible)
      bounds.consider(this.look(start, bounds.incumbent.attempt.proposal.ending));
    return bounds;
  }

  /** Examines a point that no method has proposed. */
  look(x: Float64Array, ending: SparseProposal["ending"] = "stalled"): LargeCandidate {
    return examine(this, this.#model, {
      x,
      point: x,
      ending,
      reason: "",
      multipliers: new Float64Array(0),
      tops: this.#worstPoints(x),
    });
  }

  /** Where a `worst` objective peaks at x. A proof alone looks no further than it needs for its verdict. */
  #worstPoints(x: Float64Array): Map<number, Float64Array> {
    const highest = new Map<number, Peak>();
    for (const search of this.#model?.searches ?? []) {
      for (const member of search.family.members) {
        if (!this.problem.constraints[member.constraint].definesLevel || this.clock.interruption()) continue;
        for (const peak of search.find(member, x, -Infinity))
          if (peak.value > (highest.get(member.constraint)?.value ?? -Infinity)) highest.set(member.constraint, peak);
      }
    }
    return new Map(Array.from(highest, ([constraint, { point }]) => [constraint, point]));
  }

  /** Runs the exchange method until the proof finds nothing that the searches missed. */
  #optimise(model: LargeModel, choice: SparseChoice, margin = 0): LargeCandidate {
    const { program, families } = model;
    const exchange = this.#exchange(model, choice, margin);
    try {
      for (let lessons = 0; ; lessons++) {
        const candidate = examine(this, model, exchange.run(), margin > 0 && this.clock.options.strict);
        const missed = new Map<number, Float64Array[]>();
        for (const { constraint, point } of candidate.proof.violations) append(missed, constraint, point);
        const before = program.rows.count;
        if (candidate.attempt.proposal.ending !== "converged" || lessons === MOST_LESSONS) return candidate;
        for (const { members } of families)
          for (const { constraint, node } of members)
            missed.get(constraint)?.forEach((point) => program.addCut(constraint, node, point));
        if (program.rows.count === before || candidate.attempt.proposal.isAtRounding) return candidate;
      }
    } finally {
      exchange.dispose();
    }
  }

  #exchange({ program, searches }: LargeModel, choice: SparseChoice, margin = 0): SparseExchange {
    const { clock, problem } = this;
    const isOwn = program.problem === problem;
    const record = (x: Float64Array, inner: number, violation: number, innerSteps: number): void => {
      const sign = problem.sense === "minimize" ? 1 : -1;
      const objective = isOwn
        ? sign * throughRoots(program, inner)
        : middle(rangesAt(problem.graph, [problem.objective], x)[0]);
      const own = fitsDense(problem) ? Array.from(x.subarray(0, problem.names.length)) : [];
      this.iterations.push(
        clock.stamp({
          x: own,
          objective,
          violation: violation + (isOwn ? 0 : inner),
          innerSteps,
          points: program.rows.count,
        }),
      );
    };
    const marginOf = (k: number): number => (problem.constraints[k].definesLevel ? 0 : margin);
    return new SparseExchange(
      { program, searches, options: clock.options, interruption: clock.interruption, record, marginOf },
      choice,
    );
  }

  #certify(program: SparseProgram, bounds: Bounds<LargeCandidate>): void {
    const { proposal } = bounds.incumbent.attempt;
    if (proposal.multipliers.length === 0 || bounds.isSettled) return;
    const width = allowedWidth(bounds.incumbent, this.clock.options);
    const inner = this.prover.within(({ mustStop }) => boundSparse(program, { ...proposal, width, mustStop }));
    bounds.accept({ kind: "bounded", bound: throughRoots(program, inner) });
  }

  /** Where no optimum was found: the least violation tells a conflict from a ray, and the simplex method finds the ray. */
  #explain(model: LargeModel, bounds: Bounds<LargeCandidate>): void {
    const feasible = this.#leastViolation(bounds);
    if (!feasible) return;
    bounds.consider(feasible);
    if (model.program.squares > 0) return;
    const second = this.#optimise(model, "simplex");
    const { ending, ray } = second.attempt.proposal;
    if (ending !== "unbounded" || !ray) return bounds.consider(second);
    const own = model.program.statedPoint(ray);
    const proposal = { ...feasible.attempt.proposal, ending, ray: own };
    bounds.incumbent = { ...feasible, attempt: { ...feasible.attempt, proposal, runsAway: true } };
    const { tolerance } = this.clock.options;
    if (this.prover.within((allowance) => checkRay(this.problem, feasible.x, own, { ...allowance, tolerance })))
      bounds.accept({ kind: "unbounded", ray: own });
  }

  /** Returns a feasible point, or else tells the bounds of the conflict. */
  #leastViolation(bounds: Bounds<LargeCandidate>): LargeCandidate | null {
    let relaxed: LargeModel;
    try {
      relaxed = readLarge(this.clock, slackProblem(this.problem, 0));
    } catch (error) {
      if (error instanceof Interrupted) return null;
      throw error;
    }
    const { program } = relaxed;
    const exchange = this.#exchange(relaxed, "quicker");
    const least = exchange.run();
    exchange.dispose();
    const candidate = this.look(least.point, least.ending === "converged" ? "infeasible" : least.ending);
    if (candidate.isFeasible) return this.look(least.point);
    if (least.ending !== "converged") return null;
    bounds.incumbent = candidate;
    this.blamed = [...new Set(activeRows(program, least).map((row) => program.rows.owners[row]))].filter((k) => k >= 0);
    const width = least.point[this.problem.names.length] / 2;
    if (this.prover.within(({ mustStop }) => boundSparse(program, { ...least, width, mustStop })) > 0)
      bounds.accept({ kind: "infeasible", conflict: this.blamed });
    return null;
  }

  /** Backs off from the inequalities, for `strict`, or where rounding in large terms exceeds the tolerance. */
  #tighten(model: LargeModel, bounds: Bounds<LargeCandidate>): void {
    const { constraints } = this.problem;
    const { strict, tolerance } = this.clock.options;
    const { incumbent } = bounds;
    const suffices = ({ proof }: LargeCandidate): boolean =>
      proof.feasibility.verdict === "proved" &&
      (!strict || proof.bounds.every((bound, k) => bound <= 0 || constraints[k].equality));
    const excess = Math.max(0, incumbent.proof.feasibility.worst ?? 0);
    for (const multiple of strict || excess > tolerance ? MARGINS : []) {
      const margin = multiple * (tolerance + 10 * excess);
      const next = margin > 0 ? this.#optimise(model, "quicker", margin) : incumbent;
      if (next.attempt.proposal.ending !== "converged") return;
      if (!suffices(next)) continue;
      this.strict = { margin, cost: next.objective - incumbent.objective };
      bounds.incumbent = next;
      return;
    }
  }
}
