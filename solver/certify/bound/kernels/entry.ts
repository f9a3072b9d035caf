/** What the host of a relaxation may call. These kernels keep their state from one call to the next. */
import { allocate, bottom, List, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls } from "./balls.ts";
import { NO_CONSTRAINT } from "./codes.ts";
import { Source } from "./cut.ts";
import { Probes } from "./probes.ts";
import { Program } from "./program.ts";
import { Relaxation } from "./relaxation.ts";
import { Tape } from "./tape.ts";

export { makeRoom, tryAsTheyAre, tryWithRoom, useOwn } from "./trials.ts";

export function reserve(bytes: usize): usize {
  return allocate(bytes);
}

/** Frees everything. */
export function clear(): void {
  release(bottom());
}

export function createTape(id: i32, steps: List, operands: List, values: Balls, partials: Balls): Tape {
  return new Tape(id, steps, operands, values, partials);
}

export function createRelaxation(size: i32, centre: Vector, lower: Vector, upper: Vector, height: f64): Relaxation {
  return new Relaxation(size, centre, lower, upper, height);
}

/** Adds the cut of a tape at x and an index point, which must stay where it is. An equality must be affine. */
export function addCut(
  relaxation: Relaxation,
  constraint: i32,
  multiplier: f64,
  tape: Tape,
  point: Vector,
  isEquality: bool,
  isCapped: bool,
  x: Vector,
): void {
  if (tape.isAffine || !isEquality)
    relaxation.add(relaxation.cutAt(new Source(constraint, multiplier, tape, point, isEquality, isCapped), x));
}

export function addBounds(relaxation: Relaxation): void {
  relaxation.addBounds();
}

export function countCuts(relaxation: Relaxation): i32 {
  return relaxation.count;
}

/** Writes a cut densely: each slope's centre and radius, the ends of its value, and 1 for an equality. */
export function readCut(relaxation: Relaxation, k: i32, target: Balls): void {
  const cut = relaxation.cut(k);
  cut.addTo(target.clear(relaxation.size), 1, 0);
  target.set(relaxation.size, cut.low, cut.high);
  target.set(relaxation.size + 1, cut.isEquality ? 1 : 0, 0);
}

/** The constraint of a cut that has a part in the best bound. */
export function usedConstraint(relaxation: Relaxation, k: i32): i32 {
  return relaxation.cut(k).isUsed ? relaxation.cut(k).source.constraint : NO_CONSTRAINT;
}

/** Adds the first probes too, and shares out the weights among them. */
export function createProbes(relaxation: Relaxation, loss: f64): Probes {
  const probes = new Probes(relaxation, loss);
  const first = relaxation.count;
  probes.across();
  probes.shareWeights(first);
  return probes;
}

export function probeAlong(probes: Probes, direction: Vector): void {
  probes.along(direction, 1);
}

export function createProgram(relaxation: Relaxation, step: Vector, exchanged: Vector, typical: f64): Program {
  return new Program(relaxation, step, exchanged, typical);
}

export function rescale(program: Program, constraints: i32): bool {
  return program.rescale(constraints);
}

export function writeRow(program: Program, k: i32, sign: f64): f64 {
  return program.writeRow(k, sign);
}

export function writeCost(program: Program, hasLeast: bool): void {
  program.writeCost(hasLeast);
}

export function raise(program: Program, k: i32, multiplier: f64): void {
  program.raise(k, multiplier);
}

export function follow(program: Program, isRay: bool): f64 {
  return program.follow(isRay);
}

export function isExcluded(program: Program, first: i32, isRay: bool): bool {
  return program.isExcluded(first, isRay);
}

export function markIdle(program: Program): bool {
  return program.markIdle();
}
