import { linearise } from "../../evaluate/linearisation.ts";
import { NO_INDEX, type Model } from "../../evaluate/model.ts";
import { NO_INDICES } from "../../evaluate/points.ts";
import { isLinear } from "../../evaluate/structure.ts";
import { dot } from "../../numeric/dense.ts";
import { separate, settleLevel } from "../../separate/separation.ts";
import type { MethodInput, Proposal } from "../method.ts";
import type { Exchange } from "./aims.ts";
import type { Basis, Direction } from "./basis.ts";
import { ChangeOfBasis, noiseIn } from "./change-of-basis.ts";
import { BASIS } from "./tolerances.ts";

/** A variable that has gone this share of its reach may be held by it. */
const HELD = 0.5;

/** An exchange loop, linear or not. */
export type Loop = (exchange: Exchange) => Proposal;

/** Whether nothing in a linear problem can tell where x lies along a direction whose effect on the constraints is lost. */
function isIdle(model: Model, { moves, isLost }: Direction): boolean {
  if (!isLost || !isLinear(model)) return false;
  const cost = linearise(model, model.objective, moves, NO_INDICES).rows;
  const terms = cost.reduce((sum, slope, j) => sum + Math.abs(slope * moves[j]), 0);
  const isFree = moves.every((move, j) => move === 0 || (model.lower[j] === -Infinity && model.upper[j] === Infinity));
  return isFree && Math.abs(dot(cost, 0, moves, 0, moves.length)) <= (BASIS.lost / BASIS.negligibleWeight) * terms;
}

/** What the violation and the rounding at a proposal may be worth in the objective. */
function blurOf({ model }: MethodInput, { x, active = [] }: Proposal, violation: number): number {
  return active.reduce(
    (sum, { piece, point, multiplier }) =>
      sum + Math.abs(multiplier) * (violation + noiseIn(model, model.pieces[piece].g, x, point)),
    noiseIn(model, model.objective, x, NO_INDEX),
  );
}

/**
 * Runs a loop in a better basis. A weak direction gains little for a long way, and the longer the way, the more rounding
 * there is in the constraints. So the weak variables get a short reach first, and a longer one only while it holds them
 * and rounding does not blur the answer.
 */
export function precondition(exchange: Exchange, { directions, scaling }: Basis, loop: Loop): Proposal {
  const { input } = exchange;
  const change = new ChangeOfBasis(
    exchange,
    directions.filter(({ isLost }) => !isLost),
  );
  const inner = change.exchange.input;
  const idle = directions.map((direction) => isIdle(input.model, direction));
  let best: Proposal | undefined;
  let lowest = Infinity;
  let reachable = Infinity;
  let z = inner.start;
  const live = directions.filter((_, k) => !idle[k]);
  const extentOf = (point: Float64Array): number =>
    live.reduce((most, { variable: j }) => Math.max(most, Math.abs(point[j]) / scaling.variables[j]), 0);
  for (const reach of BASIS.reaches) {
    if (reach < HELD * extentOf(inner.start)) continue;
    const [lower, upper] = [inner.model.lower.slice(), inner.model.upper.slice()];
    directions.forEach(({ variable: j }, k) => {
      const radius = reach * scaling.variables[j];
      const [low, high] = idle[k] ? [z[j], z[j]] : [Math.min(z[j], -radius), Math.max(z[j], radius)];
      [lower[j], upper[j]] = [Math.max(lower[j], low), Math.min(upper[j], high)];
    });
    const found = loop({ ...change.exchange, input: { ...inner, start: z, model: { ...inner.model, lower, upper } } });
    const proposal: Proposal = {
      ending: found.ending,
      reason: found.reason,
      x: settleLevel(input, change.pointAt(found.x)),
      active: found.active?.filter(({ piece }) => piece < input.model.pieces.length),
      ray: found.ray && change.moveFor(found.ray),
    };
    if (found.ending === "unbounded") return { ...proposal, reachable };
    if (found.ending === "infeasible" && reach < Infinity && !best) continue;
    if (found.ending !== "converged") return { ...(best ?? proposal), reachable };
    const { objective, violation } = separate(input, proposal.x);
    const blur = blurOf(input, proposal, violation);
    reachable = Math.min(reachable, inner.model.objective.value(found.x, NO_INDEX) + blur);
    const isSharp = blur <= BASIS.blur * Math.abs(objective) || blur <= input.options.tolerance;
    const hasGained = objective + blur < lowest;
    if (!best || (isSharp && hasGained)) [best, lowest] = [proposal, objective];
    z = found.x;
    if (extentOf(z) < HELD * reach || !hasGained) break;
  }
  return { ...(best ?? { ending: "stalled", reason: "No reach sufficed.", x: input.start }), reachable };
}
