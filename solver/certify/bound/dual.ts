/**
 * A rigorous lower bound for a problem whose functions lie above their tangents. The method's own points and multipliers
 * usually prove it as they are. Where they are too few to hold every variable, their neighbours take some of their weight.
 * Failing that, a linear program over further cuts finds multipliers that have room to move on a whole basis, at the
 * price of a tiny weight on cuts that are not active.
 */
import type { Problem } from "../../model/problem.ts";
import { addUp } from "../../numeric/intervals/rounding.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import type { Claim } from "../claim.ts";
import type { CreateHintProgram } from "../hints.ts";
import { rounded, split } from "./contacts.ts";
import type { Kernels } from "./kernels.generated.ts";
import { NO_CONSTRAINT, SHARE } from "./kernels/codes.ts";
import { RelaxedProgram, type Suggestion } from "./program.ts";
import { Relaxation, type Aim, type Contact } from "./relaxation.ts";

/** What a method knows near its solution. Soundness rests on none of it. */
export interface DualHints {
  readonly x: Float64Array;
  /** The value there of what is minimised, and how far below it a bound is good enough. */
  readonly height: number;
  readonly width: number;
  readonly contacts: readonly Contact[];
  /** Further index points, enough to hold every variable. */
  readonly spare: () => readonly Contact[];
  readonly violatedAt: (x: Float64Array) => readonly Contact[];
  readonly createProgram: CreateHintProgram;
  readonly mustStop: () => boolean;
}

const MOST_ROUNDS = 60;
/** Gives the scale of an objective that is 0 from the width. */
const TYPICAL_GAP = 1e-6;
/** The linear program is dense. */
const MOST_COLUMNS = 1200;
/** The tiny weights change by this factor when they prove too heavy or too light, this many times at most. */
const REWEIGHTING = 100;
const MOST_REWEIGHTINGS = 3;
/** Weights that proved a bound, but too low a one, are cut down to cost this share of the width. */
const REFITTED = 0.85;

class DualSearch {
  /** The best bound on the step from the height. */
  best = -Infinity;
  readonly relaxation: Relaxation;
  readonly #hints: DualHints;
  readonly #kernels: Kernels;

  constructor(problem: Problem, aim: Aim, hints: DualHints) {
    this.#hints = hints;
    this.relaxation = new Relaxation(problem, aim, hints.x, hints.height, hints.mustStop);
    this.#kernels = this.relaxation.workspace.kernels;
    this.#tryContacts(hints.contacts, 0);
    if (!this.#isDone && hints.x.length < MOST_COLUMNS) this.#addNeighbours();
    // Where the optima reach to infinity, the multipliers have no room at all. They may still be round numbers, and exact.
    if (!this.#isDone) this.#tryContacts(rounded(hints.contacts), this.relaxation.count);
  }

  /** The constraints that have a part in the best bound. */
  get used(): number[] {
    const { address, count } = this.relaxation;
    const used = new Set(Array.from({ length: count }, (_, k) => this.#kernels.usedConstraint(address, k)));
    return [...used].filter((constraint) => constraint !== NO_CONSTRAINT);
  }

  get #isDone(): boolean {
    return this.best >= -this.#hints.width || this.#hints.mustStop();
  }

  /** Tries contacts with their own multipliers. Of the cuts before `first`, only the objective's keeps its weight. */
  #tryContacts(contacts: readonly Contact[], first: number): void {
    this.relaxation.addContacts(contacts);
    this.#kernels.useOwn(this.relaxation.address, first);
    this.#tryAsTheyAre();
  }

  #tryAsTheyAre(): void {
    this.best = this.#kernels.tryAsTheyAre(this.relaxation.address, this.#hints.width);
  }

  /** Lets each cut lend weight to its neighbours: the tangents around x, and then the index points on either side. */
  #addNeighbours(): void {
    const { relaxation } = this;
    const first = relaxation.count;
    const probes = this.#kernels.createProbes(relaxation.address, SHARE * this.#hints.width);
    if (relaxation.count > first) this.#tryAsTheyAre();
    if (!this.#isDone) this.#tryContacts(split(relaxation.problem, this.#hints.contacts), relaxation.count);
    if (!this.#isDone) this.#improve(probes);
  }

  #improve(probes: Address): void {
    const { relaxation } = this;
    const kernels = this.#kernels;
    const { width, height, spare, createProgram, mustStop } = this.#hints;
    relaxation.addContacts(spare());
    kernels.addBounds(relaxation.address);
    const program = new RelaxedProgram(relaxation, Math.abs(height) + width / TYPICAL_GAP, createProgram);
    for (let round = 0, weight = 1, reweightings = 0; round < MOST_ROUNDS && !this.#isDone; round++) {
      const plain = program.solve(mustStop, false);
      const isLow = plain.status === "unbounded" || plain.rise < -2 * SHARE * width;
      if (isLow && round < MOST_ROUNDS - 2 * MOST_REWEIGHTINGS && this.#cutOff(plain, program, probes)) continue;
      if (plain.status !== "optimal") return;
      this.#tryAsTheyAre();
      if (this.#isDone) return;
      const basis = kernels.makeRoom(program.address, width, weight * SHARE * Math.max(width, -plain.rise));
      if (basis === 0) return;
      const roomy = program.solve(mustStop, true);
      const bound = kernels.tryWithRoom(relaxation.address, basis, roomy.status === "optimal");
      this.best = Math.max(this.best, bound);
      if (this.#isDone || (isLow && bound > -Infinity)) return;
      if (roomy.status === "unbounded" && (this.#cutOff(roomy, program, probes) || kernels.markIdle(program.address)))
        continue;
      if (++reweightings > MOST_REWEIGHTINGS) return;
      if (roomy.status === "optimal" && bound === -Infinity) weight *= REWEIGHTING;
      // What the weights cost is in proportion to them.
      else weight *= bound > -Infinity ? Math.max(1 / REWEIGHTING, (REFITTED * width) / -bound) : 1 / REWEIGHTING;
    }
  }

  /** Adds cuts against the program's solution or ray. Returns whether any of them excludes it. */
  #cutOff({ status, x }: Suggestion, program: RelaxedProgram, probes: Address): boolean {
    const first = this.relaxation.count;
    this.#kernels.probeAlong(probes, program.step);
    if (x.every(Number.isFinite)) this.relaxation.addContacts(this.#hints.violatedAt(x), x);
    return this.#kernels.isExcluded(program.address, first, status === "unbounded") === 1;
  }
}

/** A lower bound on the objective, in the sense of minimising. */
export function boundObjective(problem: Problem, hints: DualHints): Claim | null {
  const { best, relaxation } = new DualSearch(problem, "objective", hints);
  relaxation.close();
  return best > -Infinity ? { kind: "bounded", bound: -addUp(-hints.height, -best) } : null;
}

/** A Farkas proof: a combination of cuts shows that the largest violation is above 0 everywhere. */
export function proveInfeasible(problem: Problem, hints: DualHints): Claim | null {
  const { best, used, relaxation } = new DualSearch(problem, "violation", hints);
  relaxation.close();
  return best > -hints.height ? { kind: "infeasible", conflict: used } : null;
}
