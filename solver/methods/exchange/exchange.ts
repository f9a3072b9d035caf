import { isLinear } from "../../evaluate/structure.ts";
import type { Piece } from "../../evaluate/model.ts";
import type { Points } from "../../evaluate/points.ts";
import { coarseSample } from "../../separate/samples.ts";
import { settleLevel } from "../../separate/separation.ts";
import type { Method, Proposal, MethodInput } from "../method.ts";
import type { Exchange } from "./aims.ts";
import { findBasis, type Basis } from "./basis.ts";
import { approachByPlanes, hasCones } from "./cones.ts";
import { leastViolation } from "./least-violation.ts";
import { exchangeLinear } from "./loops.ts";
import { exchangeMoving } from "./moving.ts";
import { descendPastSaddles } from "./saddles.ts";
import { precondition, type Loop } from "./precondition.ts";

/** How often a feasible point may be found for a problem that then seems infeasible again. */
const MOST_RESTORATIONS = 3;

const bySteps: Loop = (exchange) => descendPastSaddles(exchange, exchange.input.start);

const byKind: Loop = (exchange) => {
  if (hasCones(exchange)) return descendPastSaddles(exchange, approachByPlanes(exchange));
  const proposal = isLinear(exchange.input.model) ? exchangeLinear(exchange) : null;
  // In a basis that is singular to working precision the simplex method breaks down, and damped steps do not.
  return proposal && (proposal.ending !== "stalled" || exchange.hasBetterBasis?.()) ? proposal : bySteps(exchange);
};

/** Runs a loop in the user's basis, and once more in a better one if the loop asks for that and there is one. */
function optimise(exchange: Exchange, loop: Loop): Proposal {
  let basis: Basis | null | undefined;
  const hasBetterBasis = (): boolean => {
    if (basis === undefined) basis = findBasis(exchange, isLinear(exchange.input.model));
    return basis !== null;
  };
  const proposal = loop({ ...exchange, hasBetterBasis });
  return basis ? precondition(exchange, basis, loop) : proposal;
}

/** The exchange method on any searches. `sample` gives a piece's first working set. */
export function exchangeOn(input: MethodInput, sample: (piece: Piece) => Points, peaksMove: boolean): Proposal {
  const proposal = optimiseOrExplain(input, (each, loop = byKind) =>
    optimise({ input: each, samples: each.model.pieces.map(sample), peaksMove }, loop),
  );
  return proposal.ending === "converged"
    ? proposal
    : { ...proposal, x: settleLevel(input, proposal.x), separation: undefined };
}

function optimiseOrExplain(input: MethodInput, optimise: (input: MethodInput, loop?: Loop) => Proposal): Proposal {
  let proposal = optimise(input);
  // Only the problem of least violation can tell whether a feasible point exists. If it finds one, go on from there.
  for (let round = 1; proposal.ending === "infeasible" || proposal.ending === "unbounded"; round++) {
    const least = leastViolation(input, proposal.x, optimise);
    if (least.ending !== "converged") return least;
    if (proposal.ending === "unbounded") return { ...proposal, x: least.x };
    if (round === MOST_RESTORATIONS) return { ...least, ending: "stalled" };
    proposal = optimise({ ...input, start: least.x }, bySteps);
  }
  return proposal;
}

export const exchange: Method = (input) => {
  const optimise: Method = (each) => exchangeOn(each, coarseSample, true);
  return input.model.pieces.some(({ moving }) => moving) ? exchangeMoving(input, optimise) : optimise(input);
};

/** The exchange method in a basis that is better than the user's at x; null where there is none. */
export function exchangeInBetterBasis(run: Omit<MethodInput, "start" | "record">, x: Float64Array): Method | null {
  if (run.model.pieces.some(({ moving }) => moving)) return null;
  const samples = run.model.pieces.map(coarseSample);
  const probe = { input: { ...run, start: x, record: () => undefined }, samples, peaksMove: true };
  const basis = findBasis(probe, isLinear(run.model));
  return basis && ((input) => precondition({ ...probe, input }, basis, byKind));
}
