import { withMargins } from "../model/transforms/extend.ts";
import { largest } from "../numeric/dense.ts";
import { isDefined, separate, settleLevel } from "../separate/separation.ts";
import type { MethodEntry } from "./methods.ts";
import type { Proof } from "../certify/types.ts";
import { Attempt } from "./attempt.ts";
import { challenge } from "./challenge.ts";
import { searchFromStarts, type Search } from "./multistart.ts";
import { learnFrom, type Prover } from "./prover.ts";
import { prepareRun, type Run } from "./run.ts";

/** An answer, with the verdict on it. */
export interface Certified extends Search {
  readonly proof: Proof;
  readonly strict?: { readonly achieved: boolean; readonly margin: number; readonly cost: number };
}

/** How often the proof's findings are fed back. */
const MOST_ROUNDS = 60;
/** The margins that `strict` tries, as multiples of the tolerance. */
const STRICT_MARGINS = [1e-3, 0.2, 3, 100];

function withProof(search: Search, prover: Prover, ceiling?: number): Certified {
  const { run, proposal, separation } = search.best;
  return { ...search, proof: prover.prove(run, proposal.x, separation, ceiling) };
}

/** Proves a point that no method has touched. */
export function proveInPlace(run: Run, x: Float64Array, prover: Prover): Certified {
  return withProof({ best: new Attempt(run, { ending: "stalled", reason: "", x }, []), basins: [], tried: 1 }, prover);
}

/** Solves, and proves the point as it is. */
export function solveOnce(run: Run, method: MethodEntry, start: Float64Array, prover: Prover): Certified {
  const search = searchFromStarts(run, method, start);
  return withProof({ ...search, best: challenge(search.best, method.learns) }, prover);
}

/** Solves until the proof finds nothing that the searches missed. */
export function solveWithFeedback(run: Run, method: MethodEntry, start: Float64Array, prover: Prover): Certified {
  let answer = solveOnce(run, method, start, prover);
  for (let round = 0, deepened = false; round < MOST_ROUNDS && !run.interruption(); round++) {
    const { best, proof } = answer;
    const { x } = best.proposal;
    let learnt = learnFrom(run, x, best.separation, proof.violations) || learnAlongRay(best, prover);
    if (!learnt && proof.feasibility.verdict === "sampled" && !deepened) {
      deepened = true;
      for (const search of run.searches) search.deepen();
      learnt = separate(run, x).violation > best.separation.violation + run.options.tolerance;
    }
    if (!learnt) break;
    const from = [...(run.options.starts === 1 ? [x] : []), start].find((point) => isDefined(separate(run, point)));
    if (!from) break;
    const next = solveOnce(run, method, settleLevel(run, from), prover);
    answer = from === x ? continuing(answer, next) : next;
  }
  return absorbRounding(answer, method, prover);
}

/** A spike that is harmless at x may still block the ray. */
function learnAlongRay({ run, proposal: { x, ray } }: Attempt, prover: Prover): boolean {
  if (!ray) return false;
  const distance = (1e6 * (1 + largest(x))) / largest(ray);
  const far = x.map((value, j) => value + distance * ray[j]);
  const separation = separate(run, far);
  return isDefined(separation) && learnFrom(run, far, separation, prover.prove(run, far, separation).violations);
}

/** `next`, with the iterations of `before` ahead of its own. */
function continuing(before: Certified, next: Certified): Certified {
  const { run, proposal, iterations } = next.best;
  return { ...next, best: new Attempt(run, proposal, [...before.best.iterations, ...iterations]) };
}

/** Solves again from the answer, with the inequalities tightened. */
function tighten(
  answer: Certified,
  margins: readonly number[],
  method: MethodEntry,
  prover: Prover,
  ceiling?: number,
): Certified {
  const { run, proposal } = answer.best;
  const tightened = prepareRun(run.clock, withMargins(run.model.problem, margins));
  const best = challenge((method.again ?? method.strategy)(tightened, proposal.x), method.learns);
  return continuing(answer, withProof({ ...answer, best }, prover, ceiling));
}

/** Rounding in a very large constraint can exceed the tolerance. Backing off by that much costs next to nothing. */
function absorbRounding(first: Certified, method: MethodEntry, prover: Prover): Certified {
  let answer = first;
  for (
    let round = 0;
    round < 4 && answer.proof.feasibility.verdict !== "proved" && answer.best.isOptimal && prover.hasTime;
    round++
  ) {
    const { run, separation, stationarity } = answer.best;
    const margins = answer.proof.bounds.map((bound) => (bound > run.options.tolerance ? 2 ** (round + 1) * bound : 0));
    const cost = stationarity.points.reduce(
      (sum, { piece, multiplier }) => sum + Math.abs(multiplier) * (margins[run.model.pieces[piece].constraint] ?? 0),
      0,
    );
    const { best } = answer;
    const isRounding = run.model.pieces.every(
      ({ constraint }, p) => !margins[constraint] || margins[constraint] <= 2 ** round * best.rounding(p),
    );
    if (!margins.every(Number.isFinite) || (!isRounding && cost > 1e-7 * Math.abs(separation.objective) + 1e-9)) break;
    answer = tighten(answer, margins, method, prover);
  }
  return answer.proof.feasibility.verdict === "proved" && answer.best.isOptimal ? answer : first;
}

/** Backs off until every inequality is proved to be at most 0. Where that fails, the answer stays as it was. */
export function makeStrict(answer: Certified, method: MethodEntry, prover: Prover): Certified {
  const { run, separation } = answer.best;
  const { constraints } = run.model.problem;
  const holds = ({ proof }: Certified): boolean =>
    proof.feasibility.verdict === "proved" && proof.bounds.every((bound, k) => bound <= 0 || constraints[k].equality);
  if (holds(answer)) return { ...answer, strict: { achieved: true, margin: 0, cost: 0 } };
  const excess = Math.max(0, answer.proof.feasibility.worst ?? 0);
  const hopeful = answer.best.proposal.ending === "converged" || answer.best.proposal.ending === "stalled";
  for (const multiple of hopeful ? STRICT_MARGINS : []) {
    if (run.interruption() || !prover.hasTime) break;
    const margin = 2 * excess + multiple * run.options.tolerance;
    const strict = tighten(
      answer,
      answer.proof.bounds.map(() => margin),
      method,
      prover,
      0,
    );
    if (strict.best.proposal.ending === "infeasible") break;
    if (!holds(strict) || (answer.best.isOptimal && !strict.best.isOptimal)) continue;
    return {
      ...strict,
      strict: { achieved: true, margin, cost: strict.best.separation.objective - separation.objective },
    };
  }
  return { ...answer, strict: { achieved: false, margin: 0, cost: 0 } };
}
