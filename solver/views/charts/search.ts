/** The charts of a global search, while it runs and afterwards. */
import { gapBetween } from "../../drive/gap.ts";
import { formatCount } from "../../numeric/format.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Result, SearchProgress } from "../../result.ts";
import type { Pair, RegionRequest } from "../inspect/types.ts";
import { flattenVariables } from "../report/variables.ts";
import { hull } from "./extent.ts";
import type { PlainChart, Series } from "./types.ts";

/** With fewer entries a search was over at once, and has no course to draw. */
const FEWEST_ENTRIES = 3;
/** The first bounds may be millions off. They are left out of sight where they would flatten the rest this many times. */
const DWARFED = 20;

/** Null where the two are not both known. */
export function gapOf({ objective, bound }: SearchProgress): number | null {
  return objective === null || bound === null ? null : gapBetween(objective, bound);
}

function valueRange(trace: readonly SearchProgress[]): Range | undefined {
  const spanOf = (entries: readonly SearchProgress[]): Range =>
    hull(entries.flatMap(({ objective, bound }) => [objective ?? NaN, bound ?? NaN]));
  const [whole, [low, high]] = [spanOf(trace), spanOf(trace.slice(Math.floor(trace.length / 4)))];
  const width = high - low;
  if (!(width > 0 && whole[1] - whole[0] > DWARFED * width)) return undefined;
  return [Math.max(whole[0], low - width) - width / 10, Math.min(whole[1], high + width) + width / 10];
}

/** The best value and the bound, and then the gap between them, as far as the trace has any. */
export function searchCharts(trace: readonly SearchProgress[]): PlainChart[] {
  if (trace.length < FEWEST_ENTRIES) return [];
  const isLong = trace[trace.length - 1].timeMs >= 2000;
  const x = { label: isLong ? "time (s)" : "time (ms)" };
  const times = trace.map(({ timeMs }) => (isLong ? timeMs / 1000 : timeMs));
  const notes = trace.map(({ boxes }) => formatCount(boxes, "box", "boxes"));
  function series(label: string, colour: number, read: (progress: SearchProgress) => number | null): Series[] {
    const y = trace.map(read);
    return y.some((value) => value !== null) ? [{ label, colour, x: times, y, notes, style: "steps" }] : [];
  }
  const charts: PlainChart[] = [
    {
      title: "Best value and bound",
      x,
      y: { label: "objective", range: valueRange(trace) },
      series: [...series("best value", 0, ({ objective }) => objective), ...series("bound", 1, ({ bound }) => bound)],
    },
    { title: "Gap", x, y: { label: "gap", scale: "log" }, series: series("gap", 0, (entry) => gapOf(entry) || null) },
  ];
  return charts.filter((chart) => chart.series.length > 0);
}

/** The plane in which a search ruled boxes out, wide enough for them all. Null where it kept none. */
export function searchedPlane({
  search,
  variables,
  blocks,
  fromStart,
}: Result): (Required<Pick<RegionRequest, "plane" | "view">> & { readonly fromStart: Pair | null }) | null {
  const { names, boxes = [] } = search?.ruledOut ?? {};
  if (!names || boxes.length === 0) return null;
  const scalars = flattenVariables(variables, blocks);
  const [across, up] = names.map((name) => scalars.findIndex(({ label }) => label === name));
  if (across < 0 || up < 0) return null;
  const local = fromStart && flattenVariables(fromStart.variables).map(({ value }) => value);
  const view = [across, up].map((j, k): Range => {
    const sides = boxes.flatMap((box) => [box[2 * k], box[2 * k + 1]]);
    const [low, high] = hull([...sides, scalars[j].value, local?.[j] ?? NaN]);
    const margin = (high - low || 1) / 25;
    return [low - margin, high + margin];
  });
  return { plane: [across, up], view, fromStart: local ? [local[across], local[up]] : null };
}

/** The answer in that plane, and the optimum that the start led to. */
export function optimumMarks(status: Result["status"], answer: Pair, fromStart: Pair | null): Series[] {
  const mark = (label: string, colour: Series["colour"], [x, y]: Pair): Series => ({
    label,
    colour,
    style: "marks",
    x: [x],
    y: [y],
  });
  return [
    mark(status === "solved" ? "solution" : "returned point", "ink", answer),
    ...(fromStart ? [mark("from your start", "path", fromStart)] : []),
  ];
}

export const RULED_OUT_TITLE = "Boxes that were ruled out";
export const RULED_OUT_CAPTION =
  "Each box is proved to hold no feasible point that beats the answer by more than the gap. " +
  "Only the first few hundred are kept. The feasible region is drawn from samples.";
