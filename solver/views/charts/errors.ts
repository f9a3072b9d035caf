/** The chart of a fit's error, as the window and the reports draw it. */
import type { ErrorCurve } from "../inspect/types.ts";
import type { ChartAxis, Series } from "./types.ts";

export function errorChart(
  { curve, lastPlaces, format }: ErrorCurve,
  inLastPlaces: boolean,
): { y: ChartAxis; series: Series } {
  const places = inLastPlaces ? lastPlaces : null;
  return {
    y: { label: places ? `error (ulp of ${format})` : "error" },
    series: { label: "error", x: curve.positions, y: places ?? curve.values, style: "line" },
  };
}
