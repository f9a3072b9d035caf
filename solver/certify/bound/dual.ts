/**
 * A rigorous lower bound for a problem whose functions lie above their tangents. The method's own points and multipliers
 * usually prove it as they are. Where they are too few to hold every variable, a linear program over further cuts finds
 * multipliers that have room to move on a whole basis, at the price of a tiny weight on cuts that are not active.
 */
import type { Problem } from "../../model/problem.ts";
import { clamp, largest } from "../../numeric/dense.ts";
import { multiply } from "../../numeric/intervals/interval.ts";
import { addUp } from "../../numeric/intervals/rounding.ts";
import type { Claim } from "../claim.ts";
import type { CreateHintProgram } from "../hints.ts";
import { chooseBasis, type Basis } from "./basis.ts";
import { slopeAlong } from "./cut.ts";
import { residualOf, verifyBound } from "./multipliers.ts";
import { Probes } from "./probes.ts";
import { RelaxedProgram, type Suggestion } from "./program.ts";
import { Relaxation, type Aim, type Contact } from "./relaxation.ts";
import { rounded } from "./round.ts";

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

/** The share of the width that each of the probes, the tiny weights and the linear program may cost. */
const SHARE = 0.25;
const MOST_ROUNDS = 60;
/** Gives the scale of an objective that is 0 from the width. */
const TYPICAL_GAP = 1e-6;
/** The linear program is dense. */
const MOST_COLUMNS = 1200;
/** How far along a ray violations are sought, in multiples of the scaled size of x. */
const FAR = 1e3;
/** An active cut is priced as if it had this much slack, in scaled units, since the solution may move off it. */
const LEAST_SLACK = 1e-4;
/** The tiny weights change by this factor when they prove too heavy or too light, this many times at most. */
const REWEIGHTING = 100;
const MOST_REWEIGHTINGS = 3;
/** Weights that proved a bound, but too low a one, are cut down to cost this share of the width. */
const REFITTED = 0.85;
/** A slope or a residual below this share of its terms may be rounding. */
const FAINT = 1e-9;

const NO_BASIS: Basis = { leading: [], core: [], trailing: [], level: [] };

class DualSearch {
  /** The best bound on the step from the height, and the multipliers that proved it. */
  best = -Infinity;
  multipliers: Float64Array = new Float64Array(0);
  readonly relaxation: Relaxation;
  readonly #hints: DualHints;
  /** Cuts that fall along a ray of no cost. They can have no weight at all. */
  readonly #idle = new Set<number>();

  constructor(problem: Problem, aim: Aim, hints: DualHints) {
    this.#hints = hints;
    this.relaxation = new Relaxation(problem, aim, hints.x, hints.height);
    this.#addContacts(hints.contacts);
    const own = Float64Array.from(this.relaxation.sources, ({ multiplier }) => multiplier);
    this.#tryAsTheyAre(own);
    if (!this.#isDone && hints.x.length < MOST_COLUMNS) this.#improve(own);
    if (!this.#isDone) this.#tryRound(own);
  }

  get #isDone(): boolean {
    return this.best >= -this.#hints.width || this.#hints.mustStop();
  }

  #addContacts(contacts: readonly Contact[], x?: Float64Array): void {
    for (const contact of contacts) if (!this.#hints.mustStop()) this.relaxation.addContact(contact, x);
  }

  #verify(multipliers: Float64Array, basis: Basis | null): number {
    const bound = basis ? verifyBound(this.relaxation, multipliers, basis, this.#hints.mustStop) : -Infinity;
    if (bound > this.best) [this.best, this.multipliers] = [bound, multipliers];
    return bound;
  }

  /** The columns of the cuts that have room, but for those whose bounds absorb the residual at little cost. */
  #columnsToCancel(multipliers: Float64Array, rooms: Float64Array): Uint8Array {
    const { cuts, steps } = this.relaxation;
    const residual = residualOf(this.relaxation, multipliers);
    const terms = new Float64Array(steps.length);
    const wanted = new Uint8Array(steps.length);
    cuts.forEach(({ columns, slopes }, k) => {
      for (let at = 0; rooms[k] > 0 && at < columns.length; at++) {
        wanted[columns[at]] = 1;
        terms[columns[at]] += Math.abs(multipliers[k] * slopes.centres[at]);
      }
    });
    const allowed = (SHARE * this.#hints.width) / steps.length;
    return wanted.map((isTouched, j) => {
      // The correction of the other columns disturbs this one a little.
      const isBoxed = Number.isFinite(steps[j].high - steps[j].low);
      residual.add(j, 0, (isBoxed ? 64 * Number.EPSILON : FAINT) * terms[j]);
      const isAbsorbed = (isBoxed || terms[j] > 0) && multiply(residual.interval(j), steps[j]).low >= -allowed;
      return isAbsorbed ? 0 : isTouched;
    });
  }

  #roomsOf(multipliers: Float64Array): Float64Array {
    const most = largest(multipliers);
    return multipliers.map((multiplier, k) => (this.relaxation.cuts[k].equality ? most : Math.max(0, multiplier)));
  }

  #tryAsTheyAre(multipliers: Float64Array): void {
    this.#verify(multipliers, NO_BASIS);
    if (this.#isDone) return;
    const rooms = this.#roomsOf(multipliers);
    const wanted = this.#columnsToCancel(multipliers, rooms);
    this.#verify(multipliers, chooseBasis(this.relaxation.cuts, rooms, wanted, true, this.#hints.mustStop));
  }

  /** Where the optima reach to infinity, the multipliers have no room at all. They may still be round numbers, and exact. */
  #tryRound(own: Float64Array): void {
    const { cuts, sources } = this.relaxation;
    const first = cuts.length;
    this.#addContacts(rounded(this.#hints.contacts));
    const isObjective = (k: number): boolean => k < own.length && sources[k].constraint === null;
    this.#verify(
      Float64Array.from(sources, ({ multiplier }, k) => (k >= first || isObjective(k) ? multiplier : 0)),
      NO_BASIS,
    );
  }

  #improve(own: Float64Array): void {
    const { relaxation } = this;
    const { width, height, spare, createProgram, mustStop } = this.#hints;
    const probes = new Probes(relaxation, SHARE * width);
    if (probes.isNeeded) {
      const all = new Uint8Array(relaxation.steps.length).fill(1);
      const level = chooseBasis(relaxation.cuts, this.#roomsOf(own), all, false, mustStop)?.level ?? [];
      probes.across(
        level.map(({ direction }) => direction),
        mustStop,
      );
    }
    this.#addContacts(spare());
    relaxation.addBounds();
    const size = Math.abs(height) + width / TYPICAL_GAP;
    let program = new RelaxedProgram(relaxation, size, createProgram);
    for (let round = 0, weight = 1, reweightings = 0; round < MOST_ROUNDS && !this.#isDone; round++) {
      if (program.isOutOfScale) program = new RelaxedProgram(relaxation, size, createProgram);
      const plain = program.solve(mustStop);
      const isLow = plain.status === "unbounded" || plain.step[relaxation.centre.length] < -2 * SHARE * width;
      if (isLow && round < MOST_ROUNDS - 2 * MOST_REWEIGHTINGS && this.#cutOff(plain, program, probes)) continue;
      if (plain.status !== "optimal") return;
      this.#tryAsTheyAre(plain.multipliers);
      const allowed = weight * SHARE * Math.max(width, -plain.step[relaxation.centre.length]);
      const next = this.#isDone ? null : this.#tryWithRoom(plain, program, allowed);
      if (!next || this.#isDone || (isLow && next.bound > -Infinity)) return;
      const { suggestion, bound } = next;
      if (
        suggestion.status === "unbounded" &&
        (this.#cutOff(suggestion, program, probes) || this.#setIdle(suggestion.step))
      )
        continue;
      if (++reweightings > MOST_REWEIGHTINGS) return;
      if (suggestion.status === "optimal" && bound === -Infinity) weight *= REWEIGHTING;
      // What the weights cost is in proportion to them.
      else weight *= bound > -Infinity ? Math.max(1 / REWEIGHTING, (REFITTED * width) / -bound) : 1 / REWEIGHTING;
    }
  }

  /** Solves again with a least weight on each cut of a basis, which together cost about `allowed`. */
  #tryWithRoom(
    plain: Suggestion,
    program: RelaxedProgram,
    allowed: number,
  ): { suggestion: Suggestion; bound: number } | null {
    const { cuts, steps } = this.relaxation;
    const { mustStop } = this.#hints;
    const tiny = Float64Array.from(cuts, (cut, k) => {
      const slack = Math.abs(cut.value.low + slopeAlong(cut, plain.step).slope) + LEAST_SLACK * program.norms[k];
      return this.#idle.has(k) || slack === 0 ? 0 : allowed / (steps.length * slack);
    });
    const rooms = this.#roomsOf(plain.multipliers).map((room, k) => room + tiny[k]);
    const basis = chooseBasis(cuts, rooms, this.#columnsToCancel(plain.multipliers, rooms), false, mustStop);
    if (!basis) return null;
    const least = new Float64Array(cuts.length);
    for (const [k] of [...basis.leading, ...basis.core, ...basis.trailing]) least[k] = cuts[k].equality ? 0 : tiny[k];
    const suggestion = program.solve(mustStop, least);
    return {
      suggestion,
      bound: suggestion.status === "optimal" ? this.#verify(suggestion.multipliers, basis) : -Infinity,
    };
  }

  /** Adds cuts against the program's solution or ray. Returns whether any of them excludes it. */
  #cutOff({ status, step }: Suggestion, { scales }: RelaxedProgram, probes: Probes): boolean {
    const { cuts, centre, problem } = this.relaxation;
    const before = cuts.length;
    const scaled = (values: Float64Array): number => largest(values.map((value, j) => value / scales[j]));
    const length = status === "unbounded" ? (FAR * (1 + scaled(centre))) / scaled(step) : 1;
    const x = centre.map((value, j) => clamp(value + length * step[j], problem.lower[j], problem.upper[j]));
    probes.along(step);
    if (x.every(Number.isFinite)) this.#addContacts(this.#hints.violatedAt(x), x);
    return cuts.slice(before).some((cut) => {
      const { slope, terms } = slopeAlong(cut, step);
      return slope + (status === "unbounded" ? 0 : cut.value.low) > 1e3 * Number.EPSILON * terms;
    });
  }

  #setIdle(ray: Float64Array): boolean {
    const before = this.#idle.size;
    this.relaxation.cuts.forEach((cut, k) => {
      const { slope, terms } = slopeAlong(cut, ray);
      if (slope < -FAINT * terms && !cut.columns.includes(ray.length - 1)) this.#idle.add(k);
    });
    return this.#idle.size > before;
  }
}

/** A lower bound on the objective, in the sense of minimising. */
export function boundObjective(problem: Problem, hints: DualHints): Claim | null {
  const { best } = new DualSearch(problem, "objective", hints);
  return best > -Infinity ? { kind: "bounded", bound: -addUp(-hints.height, -best) } : null;
}

/** A Farkas proof: a combination of cuts shows that the largest violation is above 0 everywhere. */
export function proveInfeasible(problem: Problem, hints: DualHints): Claim | null {
  const { best, multipliers, relaxation } = new DualSearch(problem, "violation", hints);
  if (!(best > -hints.height)) return null;
  const conflict = relaxation.sources.flatMap(({ constraint }, k) =>
    constraint !== null && multipliers[k] ? constraint : [],
  );
  return { kind: "infeasible", conflict: [...new Set(conflict)] };
}
