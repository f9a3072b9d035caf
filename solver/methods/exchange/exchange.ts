import { isLinear } from "../../evaluate/structure.ts";
import type { Piece } from "../../evaluate/model.ts";
import type { Points } from "../../evaluate/points.ts";
import { coarseSample } from "../../separate/samples.ts";
import { settleLevel } from "../../separate/separation.ts";
import type { Method, Proposal, MethodInput } from "../method.ts";
import { leastViolation } from "./least-violation.ts";
import { exchangeLinear } from "./linear.ts";
import { descendPastSaddles } from "./nonlinear.ts";

/** The exchange method on any searches. `sample` gives a piece's first working set. */
export function exchangeOn(input: MethodInput, sample: (piece: Piece) => Points, peaksMove: boolean): Proposal {
  const proposal = optimiseOrExplain(input, (each, distrustLp) => {
    const exchange = { input: each, samples: each.model.pieces.map(sample), peaksMove };
    const proposal = isLinear(each.model) && !distrustLp ? exchangeLinear(exchange) : null;
    // In a basis that is singular to working precision the simplex method breaks down, and damped steps do not.
    return proposal && proposal.ending !== "stalled" ? proposal : descendPastSaddles(exchange, each.start);
  });
  return proposal.ending === "converged"
    ? proposal
    : { ...proposal, x: settleLevel(input, proposal.x), separation: undefined };
}

function optimiseOrExplain(
  input: MethodInput,
  optimise: (input: MethodInput, distrustLp?: boolean) => Proposal,
): Proposal {
  let proposal = optimise(input);
  // Only the problem of least violation can tell whether a feasible point exists. If it finds one, go on from there.
  for (let round = 0; round < 3 && (proposal.ending === "infeasible" || proposal.ending === "unbounded"); round++) {
    const least = leastViolation(input, proposal.x, optimise);
    if (least.ending !== "converged") return least;
    if (proposal.ending === "unbounded") return { ...proposal, x: least.x };
    proposal = round === 2 ? { ...least, ending: "stalled" } : optimise({ ...input, start: least.x }, true);
  }
  return proposal;
}

export const exchange: Method = (input) => exchangeOn(input, coarseSample, true);
