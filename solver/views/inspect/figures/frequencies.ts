/** The frequency axis, and the curves that share a chart. */
import { partsOfScalar } from "../../../language/expand/complex.ts";
import { groupBy } from "../../../numeric/groups.ts";
import type { Axis } from "../types.ts";
import type { Design } from "./design.ts";
import { isPeriodic, type Response } from "./responses.ts";
import { slicesOf, withNotes, type Slice } from "./traces.ts";

/** A logarithmic axis cannot begin at 0, so it begins this many times below the first edge of a band. */
const BELOW_FIRST_EDGE = 100;
/** As many as the palette has colours. */
const MOST_CURVES = 8;

export const keyOf = ({ value }: Response): string => partsOfScalar(value).join();

/** Over all the bands, and over the whole of 0 to π for a digital filter. */
export function frequencyAxis(design: Design, responses: readonly Response[], choice?: Axis["scale"]): Axis {
  const [{ window, along }] = responses;
  const name = window.names[along];
  const edges = responses.flatMap((response) => response.window.ranges[response.along].flat());
  const isDigital = responses.every((response) => isPeriodic(design.graph, response));
  const isInRadians = isDigital && /^(w|ω|om)/i.test(name) && edges.every((edge) => edge >= 0 && edge <= Math.PI);
  const [low, high] = isInRadians ? [0, Math.PI] : [Math.min(...edges), Math.max(...edges)];
  if (low === high) return { name, range: [low - 1, high + 1], scale: "linear" };
  if (low < 0 || (choice ?? (isDigital ? "linear" : "log")) === "linear")
    return { name, range: [low, high], scale: "linear" };
  const first = low > 0 ? low : Math.min(high, ...edges.filter((edge) => edge > 0)) / BELOW_FIRST_EDGE;
  return { name, range: [first, high], scale: "log" };
}

/** Responses that are written alike, or are the same function, share a chart. */
export function sharingCharts<One extends Response>(responses: readonly One[]): One[][] {
  const labels = new Map(responses.toReversed().map((response) => [keyOf(response), response.label]));
  return [...groupBy(responses, (response) => labels.get(keyOf(response))).values()];
}

/** One curve of a chart, with all that is stated of it. */
export interface Member<One extends Response> {
  readonly label: string;
  readonly stated: readonly One[];
  readonly slice: Slice;
}

export function membersOf<One extends Response>(responses: readonly One[]): Member<One>[] {
  const distinct = [...groupBy(responses, keyOf).values()];
  const members = distinct.flatMap((stated) => {
    const [{ label, counters, window, along }] = stated;
    return slicesOf(window, along).map((slice) => {
      const notes = [...(distinct.length > 1 ? counters : []), ...slice.notes];
      return { label: notes.length > 0 ? withNotes(notes[0], notes.slice(1)) : label, stated, slice };
    });
  });
  return members.slice(0, MOST_CURVES);
}
