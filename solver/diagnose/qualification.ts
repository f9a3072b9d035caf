import type { Model } from "../evaluate/model.ts";
import { dot, largest } from "../numeric/dense.ts";
import type { WeightedPeak } from "../methods/method.ts";
import { OPTIONS } from "../model/options.ts";
import { balancedScales, commonDescent, ownDirections } from "./qualification-cone.ts";
import { areShiftedBy, rowsAt, rowsThatHold, type Row } from "./qualification-rows.ts";
import type { Qualification } from "./types.ts";

/** X's tangent cone at x, cut down by the gradients of the nonlinear equalities. */
interface TangentCone {
  /** Normals of the sides that a direction can leave. */
  readonly sides: readonly Float64Array[];
  /** Normals of the linear equalities, stated or implied by opposite inequalities. */
  readonly level: readonly Float64Array[];
  /** A direction in the cone's relative interior. */
  readonly inward: Float64Array;
}

const MOST_NAMES = 4;
/** A constraint that is this many tolerances below 0 is not active. */
const SLACK = 100;

function activeBoundNormals({ lower, upper, size }: Model, x: Float64Array): Float64Array[] {
  const normals: Float64Array[] = [];
  for (let i = 0; i < size; i++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      if (!(sign * ((sign < 0 ? lower : upper)[i] - x[i]) <= 1e-12 * Math.abs(x[i]))) continue;
      normals.push(new Float64Array(size));
      normals[normals.length - 1][i] = sign;
    }
  }
  return normals;
}

function tangentCone(
  model: Model,
  x: Float64Array,
  linear: readonly Row[],
  curved: readonly Float64Array[],
): TangentCone {
  const gradientsOf = (equality: boolean): Float64Array[] =>
    linear.filter(({ piece }) => piece.equality === equality).map(({ gradient }) => gradient);
  const level = gradientsOf(true);
  let sides = [...activeBoundNormals(model, x), ...gradientsOf(false)];
  // Adding up the sides' own directions will do, if they do not get in one another's way.
  const inward = new Float64Array(model.size);
  for (const normal of sides) {
    const length = largest(normal) || 1;
    normal.forEach((entry, i) => (inward[i] -= entry / length));
  }
  const rate = (normal: Float64Array): number => dot(normal, 0, inward, 0, model.size);
  if (sides.every((normal) => rate(normal) < 0) && [...level, ...curved].every((normal) => rate(normal) === 0))
    return { sides, level, inward };
  for (;;) {
    const descent = commonDescent(sides, [...level, ...curved], balancedScales([...sides, ...level], model.size));
    if ("direction" in descent) return { sides, level, inward: descent.direction };
    const implied = (_: Float64Array, k: number): boolean =>
      descent.cancelling.length === 0 || descent.cancelling.includes(k);
    level.push(...sides.filter(implied));
    sides = sides.filter((normal, k) => !implied(normal, k));
  }
}

/** The nonlinear equalities whose gradients vanish, or depend on those of other equalities. */
function dependentEqualities(equalities: readonly Row[], level: readonly Float64Array[], x: Float64Array): Row[] {
  if (equalities.length === 0) return [];
  const towardsZero = equalities.map((row) => ({
    ...row,
    // Two curves that touch share the fall between them, so an equality must be able to fall much further.
    clearFall: () => 10 * row.clearFall(),
    gradient: row.gradient.map((entry) => (row.value < 0 ? -entry : entry)),
  }));
  const vectors = [...level, ...towardsZero.map(({ gradient }) => gradient)];
  const attempts = [new Float64Array(x.length).fill(1), balancedScales(vectors, x.length)].map((scales) =>
    ownDirections(vectors, scales).slice(level.length),
  );
  return towardsZero.filter((row, k) =>
    attempts.every(
      ({ [k]: own }) =>
        !own ||
        rowsThatHold(
          [row],
          x,
          own.map((entry) => -entry),
        ).length > 0,
    ),
  );
}

/** Proposition 4.1: one variable, which X leaves free, whose derivative has the same sign in every row. */
function singleCoordinate(
  rows: readonly Row[],
  fixed: readonly Float64Array[],
  size: number,
): { variable: number; sign: number } | null {
  const lengths = rows.map(({ gradient }) => largest(gradient));
  let [best, bestMargin] = [-1, 0];
  for (let i = 0; i < size; i++) {
    const sign = Math.sign(rows[0].gradient[i]);
    let margin = Infinity;
    for (let k = 0; k < rows.length && margin > bestMargin; k++)
      margin = Math.min(margin, (sign * rows[k].gradient[i]) / lengths[k]);
    if (margin > bestMargin && fixed.every((normal) => normal[i] === 0)) [best, bestMargin] = [i, margin];
  }
  return best < 0 ? null : { variable: best, sign: -Math.sign(rows[0].gradient[best]) };
}

/** A direction in the cone, leant into its relative interior by too little to stop any row from falling. */
function leanInward(direction: Float64Array, inward: Float64Array, rows: readonly Row[]): Float64Array {
  const rate = ({ gradient }: Row, along: Float64Array): number => Math.abs(dot(gradient, 0, along, 0, along.length));
  const most = largest(direction) / (largest(inward) || 1);
  const weight = rows.reduce((least, row) => Math.min(least, rate(row, direction) / rate(row, inward)), most) / 10;
  return direction.map((entry, i) => entry + weight * inward[i]);
}

function listLabels(rows: readonly Row[]): string {
  const labels = [...new Set(rows.map(({ label }) => label))];
  const more = labels.length > MOST_NAMES ? ` and ${labels.length - MOST_NAMES} more` : "";
  return labels.slice(0, MOST_NAMES).join(", ") + more;
}

function holds(direction: Float64Array | null, explanation: string): Qualification {
  const length = direction ? largest(direction) : 1;
  return {
    emfcq: true,
    ennamcq: true,
    direction: direction && Array.from(direction, (entry) => entry / length + 0),
    explanation,
  };
}

function fails(explanation: string): Qualification {
  return { emfcq: false, ennamcq: false, direction: null, explanation };
}

export const CONSEQUENCE =
  "Multipliers may not exist here, or may be unbounded. The objective may be off by about the square root of the tolerance, and a small change in the data may change the answer by much more, or leave no feasible point.";

function judge(model: Model, x: Float64Array, all: readonly Row[], tolerance: number): Qualification {
  const broken = all.filter(({ gradient }) => !gradient.every(Number.isFinite));
  if (broken.length > 0)
    return fails(
      `The gradient of ${listLabels(broken)} is not finite at this point, so first-order conditions say nothing about it.`,
    );
  const violated = (row: Row): boolean => (row.piece.equality ? Math.abs(row.value) : row.value) > tolerance;
  // The paper's X holds the linear constraints, and x lies in X.
  const inSet = (row: Row): boolean => row.piece.g.dimension === 0 && row.piece.g.linear && !violated(row);
  const equalities = all.filter((row) => !inSet(row) && row.piece.equality);
  const rows = all.filter((row) => !inSet(row) && !row.piece.equality);
  const curved = equalities.map(({ gradient }) => gradient);
  const consequence = all.some(violated)
    ? "No small move reduces the violation, so a local method cannot find a feasible point from here."
    : CONSEQUENCE;
  const vacuous =
    "No constraint is active, other than bounds and equalities or linear constraints, which are regular here. So a local optimum at this point has multipliers.";
  if (rows.length === 0 && equalities.length === 0) return holds(null, vacuous);

  const { sides, level, inward } = tangentCone(model, x, all.filter(inSet), curved);
  const dependent = dependentEqualities(equalities, level, x);
  if (dependent.length > 0)
    return fails(
      `The gradient of ${listLabels(dependent)} vanishes, or depends on those of other constraints. ${consequence}`,
    );
  if (rows.length === 0) return holds(null, vacuous);

  const meaning = all.some(violated)
    ? "So the violation can be reduced from here."
    : "So a local optimum at this point has bounded multipliers.";
  const single = singleCoordinate(rows, [...sides, ...level, ...curved], model.size);
  if (single) {
    const direction = leanInward(
      x.map((_, i) => (i === single.variable ? single.sign : 0)),
      inward,
      rows,
    );
    const move = `${single.sign > 0 ? "Raising" : "Lowering"} ${single.variable === model.problem.level ? "the worst-case level" : model.problem.names[single.variable]}`;
    if (areShiftedBy(model, rows, single.variable) || rowsThatHold(rows, x, direction).length === 0)
      return holds(direction, `${move} lowers every active constraint (Proposition 4.1). ${meaning}`);
  }

  // The least-norm direction depends on the units, and one that works in any of them will do.
  const gradients = [...rows.map(({ gradient }) => gradient), ...sides];
  let culprits: readonly Row[] = rows;
  for (const scales of [
    balancedScales([...gradients, ...level, ...curved], model.size),
    new Float64Array(model.size).fill(1),
  ]) {
    const descent = commonDescent(gradients, [...level, ...curved], scales);
    if ("cancelling" in descent) {
      const cancelling = rows.filter((_, k) => descent.cancelling.includes(k));
      if (cancelling.length > 0) culprits = cancelling;
    } else if (rowsThatHold(rows, x, descent.direction).length === 0) {
      return holds(descent.direction, `Every active constraint falls along one direction. ${meaning}`);
    }
  }
  return fails(
    `No direction lowers ${listLabels(culprits)} at every active point at once${all.some(violated) ? "" : ": no point nearby is strictly feasible"}. ${consequence}`,
  );
}

/**
 * The extended EMFCQ and ENNAMCQ at x (Definitions 2.5 and 2.6). With the relative interior of X's tangent cone in
 * place of its interior, Proposition 2.2 makes the two equivalent. `points` are the constraints that are active or
 * violated, with every equality.
 */
export function qualify(
  model: Model,
  x: Float64Array,
  points: readonly WeightedPeak[],
  tolerance: number = OPTIONS.tolerance.default,
): Qualification {
  const all = rowsAt(model, x, points, tolerance);
  const finding = judge(model, x, all, tolerance);
  if (finding.emfcq) return finding;
  // A point may come with a multiplier and yet be plainly slack, and a failure must not rest on it.
  const tight = all.filter(({ piece, value, noise }) => piece.equality || value >= -SLACK * tolerance - noise());
  return tight.length < all.length ? judge(model, x, tight, tolerance) : finding;
}
