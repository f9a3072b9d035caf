/** The commonest steps of a long series, on balls that hold nothing but rounding. They need no intervals. */
import type { NodeKind } from "../../expression/graph.ts";
import { BASIC_ERROR } from "../../expression/operators/outward.ts";
import type { Balls } from "../../numeric/intervals/balls.ts";
import { padded } from "../../numeric/intervals/rounding.ts";

/** A wider ball is better served by the function's own enclosure. */
const NARROW = 1e-6;
/** The root of 1 − cos², from a library's cosine, is within this of the size of the sine; and the other way round. */
const SLOPE_ERROR = 1e-7;

/** Sets ball `at` from its arguments. False for any other step, and for an exact argument, whose result may be exact. */
export function encloseNarrow(kind: NodeKind, values: Balls, at: number, args: readonly number[]): boolean {
  if (kind !== "divide" && kind !== "cos" && kind !== "sin") return false;
  const centre = values.centres[args[0]];
  const radius = values.radii[args[0]];
  if (!(radius > 0 && radius < NARROW)) return false;
  if (kind === "divide") {
    const divisor = values.centres[args[1]];
    if (values.radii[args[1]] !== 0 || divisor === 0 || !Number.isFinite(divisor)) return false;
    values.setQuotient(at, centre, radius, divisor);
    return true;
  }
  const value = kind === "cos" ? Math.cos(centre) : Math.sin(centre);
  const slope = Math.sqrt(Math.abs(1 - value * value)) + SLOPE_ERROR + radius;
  values.set(at, value, padded(slope * radius + BASIC_ERROR * Math.abs(value)));
  return true;
}
