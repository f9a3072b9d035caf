import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { addScaled, allFinite } from "../../../numeric/kernels/dense.ts";
import { keep, mark, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Motion } from "../../../separate/kernels/motion.ts";
import { FIND_OTHER_MOTION, IS_AFFINE, IS_MOVING, LOAD_MOTION } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { WeightedPoints } from "./weighted-points.ts";

function motionOf(exchange: Exchange, p: i32): Motion {
  const piece = exchange.piece(p);
  if (!piece.motion) {
    piece.motion = changetype<Motion>(exchange.ask(LOAD_MOTION, p));
    keep();
  }
  return changetype<Motion>(piece.motion);
}

/**
 * Writes the Hessian of the Lagrangian in scaled variables, with the curvature of peaks that move with x. `holders` are
 * the peaks that have multipliers, and `stride` is about how far each variable will move. Returns whether it is finite.
 */
export function writeHessian(
  exchange: Exchange,
  scaling: Scaling,
  x: Vector,
  holders: WeightedPoints,
  stride: Vector,
  hessian: Vector,
): bool {
  const size = exchange.size;
  const before = mark();
  const weights = newVector(1 + holders.count);
  const ofObjective = exchange.model.at(exchange.pieceCount).hessian;
  let hasOtherMotion = false;
  hessian.clear(size * size);
  weights[0] = 1;
  if (ofObjective) ofObjective.addTo(hessian, size, x, x, 1, weights);
  for (let p = 0; p < exchange.pieceCount; p++) {
    if (holders.countOf(p) === 0) continue;
    const piece = exchange.piece(p);
    const peaks = holders.gather(p, weights);
    const own = exchange.model.at(p).hessian;
    if (own) own.addTo(hessian, size, x, peaks.points, peaks.count, weights);
    if (piece.has(IS_MOVING | IS_AFFINE)) hasOtherMotion = true;
    else if (exchange.peaksMove && !piece.areInCorners(peaks))
      motionOf(exchange, p).addTo(hessian, x, peaks.points, peaks.count, weights, stride);
  }
  const scales = scaling.variables;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) hessian[i * size + j] *= (scales[i] / scaling.objective) * scales[j];
  const isFinite = allFinite(hessian, size * size);
  if (hasOtherMotion) {
    const motion = exchange.ask(FIND_OTHER_MOTION, changetype<usize>(x), holders.report(), changetype<usize>(scales));
    addScaled(hessian, 1 / scaling.objective, changetype<Vector>(motion), size * size);
  }
  release(before);
  return isFinite;
}
