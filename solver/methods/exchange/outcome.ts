/** Reads what a loop of `kernels` reports. */
import type { Model } from "../../evaluate/model.ts";
import { NULL, numberAt, takeNumbers, takeVector, type Address } from "../../numeric/workspace/memory.ts";
import { takePeaks, type Peak } from "../../separate/peak.ts";
import type { Separation } from "../../separate/separation.ts";
import type { MethodInput, Proposal, WeightedPeak } from "../method.ts";
import * as codes from "./kernels/codes.ts";

export interface Outcome extends Proposal {
  /** Set where x is a saddle point: a step along the constraints on which the objective curves downward. */
  readonly fall?: Float64Array;
}

const ENDINGS: Record<number, Pick<Proposal, "ending" | "reason">> = {
  [codes.CONVERGED]: { ending: "converged", reason: "The steps became negligible." },
  [codes.NO_STEP_IMPROVES]: { ending: "stalled", reason: "No step improved on the point." },
  [codes.NO_STEP_RESTORES]: { ending: "infeasible", reason: "No step lessened the violation." },
  [codes.RUNS_AWAY]: {
    ending: "unbounded",
    reason: "The objective kept improving as the variables grew without bound.",
  },
  [codes.OUT_OF_ITERATIONS]: { ending: "limit", reason: "The limit was reached." },
  [codes.INTERRUPTED]: { ending: "limit", reason: "The run was cut short." },
  [codes.UNSETTLED]: { ending: "stalled", reason: "The linear program did not settle." },
  [codes.CONFLICT]: { ending: "infeasible", reason: "The constraints conflict." },
  [codes.UNDEFINED]: { ending: "stalled", reason: "A constraint is undefined." },
  [codes.HIDDEN_VIOLATION]: { ending: "stalled", reason: "Rounding hid the violation from the linear program." },
  [codes.NO_PEAK_VIOLATED]: { ending: "converged", reason: "No peak is violated." },
  [codes.LEVEL_RAY]: { ending: "stalled", reason: "The linear program ran along a level ray." },
  [codes.FALLING_RAY]: { ending: "unbounded", reason: "The objective improves without end along a feasible ray." },
};

/** Their values are left at 0, as those of active points. */
export function takeWeightedPoints({ pieces }: Model, report: Address): WeightedPeak[] {
  const points: WeightedPeak[] = [];
  for (let left = numberAt(report), at = report + 8; left > 0; left--) {
    const piece = numberAt(at) | 0;
    const { dimension } = pieces[piece].g;
    points.push({ piece, point: takeVector(at + 16, dimension), value: 0, multiplier: numberAt(at, 1) });
    at += 16 + 8 * dimension;
  }
  return points;
}

function takeSeparation({ pieces }: Model, record: Address): Separation {
  const peaks: Peak[][] = [];
  for (let p = 0, at = record + 16 + 8 * pieces.length; p < pieces.length; p++) {
    const { dimension } = pieces[p].g;
    peaks.push(takePeaks(at, dimension));
    at += 8 + 8 * peaks[p].length * (1 + dimension);
  }
  const tops = takeNumbers(record + 16, pieces.length);
  return { objective: numberAt(record, 0), peaks, tops, violation: numberAt(record, 1) };
}

export function takeOutcome({ model, interruption }: MethodInput, report: readonly number[]): Outcome {
  const [code, x, active, separation, along] = report;
  const { ending, reason } = ENDINGS[code];
  const direction = along === NULL ? undefined : takeVector(along, model.size);
  return {
    ending: code === codes.INTERRUPTED ? (interruption() ?? ending) : ending,
    reason,
    x: takeVector(x, model.size),
    active: active === NULL ? undefined : takeWeightedPoints(model, active),
    separation: separation === NULL ? undefined : takeSeparation(model, separation),
    ray: ending === "unbounded" ? direction : undefined,
    fall: ending === "unbounded" ? undefined : direction,
  };
}
