/** Long arrays of variables as plots, where a list would say nothing to the eye. */
import { entriesOf, sizeOf } from "../../model/variables.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Result } from "../../result.ts";
import type { PlainChart, Series } from "./types.ts";

/** More scalars than this are plotted, and not listed at length. */
export const MOST_LISTED = 300;
const SHORTEST_PLOTTED = 50;
const MOST_CHARTS = 4;
/** About as many as a chart has pixels across. */
const STRETCHES = 1000;

/** The lowest and the highest entry of each short stretch, so that no spike is lost. The first entry lies at `first`. */
function thinned(label: string, values: readonly number[], first: number, within: Range | undefined): Series {
  const from = Math.max(0, Math.floor((within?.[0] ?? first) - first));
  const to = Math.min(values.length, Math.ceil((within?.[1] ?? Infinity) - first) + 1);
  const stride = Math.max(1, Math.ceil((to - from) / STRETCHES));
  const kept = new Set([0, values.length - 1]);
  for (let start = from; start < to; start += stride) {
    let [lowest, highest] = [start, start];
    for (let k = start; k < Math.min(to, start + stride); k++) {
      if (values[k] < values[lowest]) lowest = k;
      if (values[k] > values[highest]) highest = k;
    }
    kept.add(lowest).add(highest);
  }
  const positions = [...kept].sort((a, b) => a - b);
  return { label, x: positions.map((k) => first + k), y: positions.map((k) => values[k]) };
}

/** A chart for each of the first few long arrays. After a zoom, `inSight` has the entries to draw in more detail, by title. */
export function variableCharts(
  { variables, blocks }: Pick<Result, "variables" | "blocks">,
  inSight: ReadonlyMap<string, Range> = new Map(),
): PlainChart[] {
  const long = blocks.filter(({ shape }) => sizeOf(shape) >= SHORTEST_PLOTTED).slice(0, MOST_CHARTS);
  return long.map(({ name, shape, firstSubscripts, complex }) => {
    const entries = entriesOf(variables[name]);
    const isVector = shape.length === 1;
    const series = (complex ? (["re", "im"] as const) : (["re"] as const)).map((part) =>
      thinned(
        complex ? `${part === "re" ? "real" : "imag"}(${name})` : name,
        entries.map((entry) => (typeof entry === "number" ? entry : entry[part])),
        isVector ? firstSubscripts[0] : 1,
        inSight.get(name),
      ),
    );
    const x = { label: isVector ? "subscript" : "entry, row after row", integer: true };
    return { title: name, x, y: { label: name }, series };
  });
}
