/** The data of `inspect` in the terms of the charts. */
import type { Axis, Curve } from "../../solver/inspect/types.ts";
import type { ChartAxis, Series } from "./types.ts";

export function chartAxis({ name, range, scale }: Axis): ChartAxis {
  return { label: name, range, scale };
}

export function curveSeries(label: string, { positions, values }: Curve): Series {
  return { label, x: positions, y: values };
}
