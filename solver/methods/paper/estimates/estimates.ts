/** The paper's section 3, at the point where `spg` or `smoothing` stopped. */
import { NO_INDEX, type Model, type Piece } from "../../../evaluate/model.ts";
import { dot } from "../../../numeric/dense.ts";
import { recogniseSet } from "../../../subsolve/projection.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { FINE } from "../entropy/bump.ts";
import type { Integral } from "../entropy/integral.ts";
import type { SmoothingState, MethodInput } from "../../method.ts";
import { meanCurvature, NewtonModel, startingMemory } from "../penalty/newton-model.ts";
import { Penalty, penaltyProblem, type PenaltyPoint, type TermValue } from "../penalty/penalty.ts";
import { secondOrder } from "./curvature.ts";
import { gapBounds, hasPlateau, logMeasure } from "./gap.ts";
import type { Bracket, SecondOrderCondition, SmoothingEstimates } from "../../../diagnose/types.ts";

/** A run that was cut short is not kept waiting for the eigenvalues of a matrix larger than this. */
const QUICK_SIZE = 100;
/** For a linear problem the lower end of a bracket is attained, so it must allow for the error in μ. */
const MU_ERROR = 5e-4;

/** One penalised constraint, with its integral at the run's own ρ. */
interface Measured extends TermValue {
  readonly pieces: readonly Piece[];
  readonly exact: Integral;
  readonly lambda: number;
  readonly gapLow: number | null;
  readonly gapHigh: number;
}

/** Normals of the directions that X rules out both ways, or that nothing depends on. */
function frozenDirections({ pieces, objective, lower, upper, size }: Model, x: Float64Array): Float64Array[] {
  const used = new Set([objective, ...pieces.map(({ g }) => g)].flatMap(({ support }) => support));
  const frozen = [...x.keys()].filter((i) => !used.has(i) || lower[i] === upper[i]);
  const equalities = pieces.filter(({ equality, g }) => equality && g.linear);
  return [
    ...frozen.map((variable) => x.map((_, i) => (i === variable ? 1 : 0))),
    ...equalities.map(({ g }) => {
      const normal = new Float64Array(size);
      g.gradients(x, NO_INDEX, 1, new Float64Array(1), normal);
      return normal;
    }),
  ];
}

/** (3.21) on ∇²L = ∇²f + Σ μ ∇²γ, and (3.26) on ∇²G, which has the penalty's own curvature along each ∇γ too. */
function secondOrderConditions(model: Model, point: PenaltyPoint): SecondOrderCondition[] {
  const matrix = meanCurvature(point);
  const normals = frozenDirections(model, point.x);
  return [false, true].map((withPenalty) =>
    secondOrder(
      {
        matrix,
        listProducts(visit) {
          for (const { mu, stiffness, integral } of point.terms) {
            integral.listCovariance(mu, visit, visit);
            if (withPenalty) visit(integral.gradient.slice(), stiffness);
          }
        },
      },
      normals,
      model.size,
    ),
  );
}

/** Bounds on f(x*) − f(x), each only where its second-order condition holds. */
function offsets(
  { options }: MethodInput,
  point: PenaltyPoint,
  terms: readonly Measured[],
  holds: readonly boolean[],
): Bracket[] {
  const { rho } = point.penalty;
  const { objectiveGradient: slope } = point;
  const sum = (of: (term: Measured) => number): number => terms.reduce((total, term) => total + of(term), 0);
  const excess = ({ pieces }: Measured): number => Math.max(0, logMeasure(pieces) / rho);
  // Lemma 3.2: c/ρ_{k+1}, with c = L·η̂·σ/(σ − 1). On plateaus x is feasible, and (3.23) and (3.28) give 0.
  const lipschitz = Math.sqrt(dot(slope, 0, slope, 0, slope.length)) + 1;
  const feasible = terms.every(({ term, exact }) => !term.equality && hasPlateau(exact));
  const high = feasible ? 0 : (lipschitz * options["spg.eta"]) / ((options["spg.rhoGrowth"] - 1) * rho);
  const epsilon = sum(({ mu, integral }) => Math.abs(mu * integral.value));
  const low = -epsilon - sum((term) => Math.abs(term.mu) * excess(term));
  // Proposition 3.3 is about the minimum of (VP)_ρ, which x misses by up to ε. μ is the least exact penalty.
  const shortfall = ({ term, gapLow, exact }: Measured): number =>
    term.equality ? Math.abs(exact.value) : Math.max(0, -(gapLow ?? exact.gap));
  const brackets = [{ source: "Proposition 3.3", low, high: sum((term) => Math.abs(term.mu) * shortfall(term)) }];
  if (holds[0]) brackets.push({ source: "Theorem 3.3", low, high });
  if (holds[1])
    brackets.push({
      source: "Theorem 3.4",
      low: -sum((term) => term.lambda * (2 / Math.sqrt(rho) + excess(term))),
      high,
    });
  return brackets;
}

/**
 * The brackets on f(x*), in the user's sense. They presume (3.18) and (3.19), so each is widened by what a Newton step
 * on G would still gain, and none is given where that is more than the penalty itself.
 */
function bracketsAt(
  input: MethodInput,
  point: PenaltyPoint,
  terms: readonly Measured[],
  holds: readonly boolean[],
): Bracket[] {
  const { sign, size } = input.model;
  const { decrement } = new NewtonModel(point, { ...startingMemory(size), boldness: 1e8 });
  if (point.unmet.length > 0 || !(decrement <= point.value - point.objective + point.noise)) return [];
  // What an integral that is as sharp as rounding allows may still hold x back by.
  const capped = point.terms.filter(({ integral }) => integral.rho < point.penalty.rho);
  const rounding = capped.reduce((sum, { mu, integral }) => sum + Math.abs(mu * integral.gap), point.noise);
  return offsets(input, point, terms, holds)
    .map(({ source, low, high }) => {
      const ends = [low * (1 + MU_ERROR) - Math.abs(decrement) - rounding, high + rounding].map(
        (offset) => sign * (point.objective + offset),
      );
      return { source, low: Math.min(...ends), high: Math.max(...ends) };
    })
    .filter(({ low, high }) => Number.isFinite(high - low));
}

/** Undefined where no constraint is smoothed, or the model is not finite at x. */
export function estimate(
  input: MethodInput,
  x: Float64Array,
  { rho, lambda, noise }: SmoothingState,
): SmoothingEstimates | undefined {
  const { model } = input;
  const problem = penaltyProblem(input, recogniseSet(model));
  if (problem.terms.length === 0 || (model.size > QUICK_SIZE && input.interruption())) return undefined;
  const errors = Penalty.near(x, problem, rho, lambda).noise.map(
    (error, k) => noise?.get(problem.terms[k].constraint) ?? error,
  );
  const point = new Penalty(problem, rho, lambda, errors).at(x);
  if (!point?.differentiable) return undefined;
  const piecesOf = groupBy(model.pieces, ({ constraint }) => constraint);
  const terms = point.terms.map((value): Measured => {
    const { constraint, entropy } = value.term;
    const pieces = piecesOf.get(constraint) ?? [];
    // Fine quadrature over two indices can take seconds, and the gap is right to 1e-2/ρ without it.
    const exact = (pieces[0].g.dimension === 2 ? entropy : entropy.withAccuracy(FINE)).at(x, rho) ?? value.integral;
    return { ...value, pieces, exact, lambda: lambda[constraint], ...gapBounds(pieces, exact) };
  });
  const [lagrangian, penalty] = secondOrderConditions(model, point);
  const constraints = terms.map(({ term, lambda, mu, exact, gapLow, gapHigh }) => {
    return { label: model.problem.constraints[term.constraint].label, lambda, mu, gap: exact.gap, gapLow, gapHigh };
  });
  return {
    rho,
    constraints,
    lagrangian,
    penalty,
    brackets: bracketsAt(input, point, terms, [lagrangian.holds, penalty.holds]),
  };
}
