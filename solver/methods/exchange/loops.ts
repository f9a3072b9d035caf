/** The two exchange loops, which run in `kernels`: linear programs for a linear problem, and Newton steps for any. */
import { nudged } from "../../evaluate/linearisation.ts";
import type { Model, Piece } from "../../evaluate/model.ts";
import { putModel, putSamples } from "../../evaluate/resident.ts";
import {
  begin,
  callback,
  kernels,
  NULL,
  numberAt,
  put,
  putList,
  takeList,
  takeNumbers,
  takeVector,
  type Address,
} from "../../numeric/workspace/memory.ts";
import { addSlidingMotion } from "../../separate/affine.ts";
import { addSaddleMotion } from "../../separate/moving/motion.ts";
import { putPeaks, type ResidentSearch } from "../../separate/peak.ts";
import { putMotion, putRanges } from "../../separate/region.ts";
import { findInside } from "../../subsolve/inside.ts";
import type { Proposal } from "../method.ts";
import { stopRuleOf, type Exchange } from "./aims.ts";
import { IS_AFFINE, IS_EQUALITY, IS_LEVEL, IS_MOVING } from "./kernels/codes.ts";
import { takeOutcome, takeWeightedPoints, type Outcome } from "./outcome.ts";

function traitsOf({ problem }: Model, { constraint, equality, moving, affine }: Piece): number {
  // A bound that a change of basis has made into a piece is of no constraint.
  const isLevel = problem.level !== null && problem.constraints[constraint]?.definesLevel === true;
  return (equality ? IS_EQUALITY : 0) | (isLevel ? IS_LEVEL : 0) | (moving ? IS_MOVING : 0) | (affine ? IS_AFFINE : 0);
}

/** The curvature of the peaks that no kernel climbs to, in variables divided by `scales`. */
function otherMotion(model: Model, x: Float64Array, holders: Address, scales: Float64Array): Float64Array {
  const hessian = new Float64Array(model.size ** 2);
  for (const { piece: p, point, multiplier } of takeWeightedPoints(model, holders)) {
    const piece = model.pieces[p];
    if (piece.affine) addSlidingMotion(piece.affine, x, multiplier, scales, hessian);
    if (piece.moving) addSaddleMotion(piece, x, point, multiplier, scales, hessian);
  }
  return hessian;
}

/** What a loop may ask, in the order of `kernels/codes.ts`. */
function putCallbacks({ input, hasBetterBasis }: Exchange, mustStop: () => boolean): Address {
  const { model, searches } = input;
  const { size } = model;
  const findPeaks = callback((piece, x) => putPeaks(searches[piece].find(takeVector(x, size), 0)));
  const record = callback((x, measures, innerSteps, points) => {
    const objective = model.sign * numberAt(measures, 0);
    input.record({ x: takeNumbers(x, size), objective, violation: numberAt(measures, 1), innerSteps, points });
  });
  const betterBasis = callback(() => hasBetterBasis?.());
  const loadMotion = callback((piece) => putMotion(model.pieces[piece]));
  const findOtherMotion = callback((x, holders, scales) =>
    put(otherMotion(model, takeVector(x, size), holders, takeVector(scales, size))),
  );
  const nudge = callback((x) => put(nudged(model, takeVector(x, size))));
  return putList([findPeaks, record, betterBasis, loadMotion, findOtherMotion, nudge, findInside(size, mustStop)]);
}

/** A variable that nothing depends on is held at its start. */
function putBounds({ used }: Model, bounds: Float64Array, start: Float64Array): Address {
  return put(used.includes(0) ? bounds.map((bound, j) => (used[j] ? bound : start[j])) : bounds);
}

function runLoop(loop: "exchangeLinear" | "descend", exchange: Exchange, start: Float64Array): Outcome {
  const { input } = exchange;
  const { model, options } = input;
  const mustStop = stopRuleOf(input);
  begin(mustStop);
  const functions = putModel(model);
  const searches: ResidentSearch[] = [];
  const pieces = model.pieces.map((piece, p) => {
    const search = input.searches[p].put?.();
    if (search) searches.push(search);
    const ranges = putRanges(piece.indexSet);
    return kernels.createPiece(piece.g.dimension, traitsOf(model, piece), ranges, search?.address ?? NULL);
  });
  const shared = kernels.createExchange(
    functions,
    putList(pieces),
    putSamples(exchange.samples),
    exchange.peaksMove,
    put(start),
    putBounds(model, model.lower, start),
    putBounds(model, model.upper, start),
    options.tolerance,
    options.optimality,
    options.iterationLimit,
    putCallbacks(exchange, mustStop),
  );
  const outcome = takeOutcome(input, takeList(kernels[loop](shared)));
  for (let k = 0; k < searches.length; k++) searches[k].takeBack();
  return outcome;
}

export function exchangeLinear(exchange: Exchange): Proposal {
  return runLoop("exchangeLinear", exchange, exchange.input.start);
}

/** Exchanges index points after every SQP step, from `start` to a stationary point. */
export function descend(exchange: Exchange, start: Float64Array): Outcome {
  return runLoop("descend", exchange, start);
}
