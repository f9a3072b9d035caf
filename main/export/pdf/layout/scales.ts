/** From values to shares of an axis, with the ranges and ticks that the screen has. */
import type { Range } from "../../../../solver/numeric/intervals/boxes.ts";
import { homeSpans, withEqualUnits } from "../../../../solver/views/charts/extent.ts";
import { scaleOf } from "../../../../solver/views/charts/scales.ts";
import type { Chart, ChartAxis } from "../blocks.ts";

export interface Scale {
  /** 0 at the low end and 1 at the high end; not finite for a value that the axis cannot show. */
  readonly share: (value: number) => number;
  readonly ticks: readonly { readonly share: number; readonly label: string }[];
}

const TICKS = 7;
const CATEGORY_TICKS = 12;

function scaleOver(axis: ChartAxis, [low, high]: Range): Scale {
  const { coordinate, ticks } = scaleOf(axis);
  const shareAt = (position: number): number => (position - low) / (high - low);
  const marks = ticks([low, high], axis.categories ? CATEGORY_TICKS : TICKS);
  return {
    share: (value) => shareAt(coordinate(value)),
    ticks: marks.map(({ value, label }) => ({ share: shareAt(value), label })),
  };
}

/** `size` is that of the plot, on which equal units depend. */
export function scalesOf(chart: Chart, size?: { width: number; height: number }): [across: Scale, up: Scale] {
  const { series, x, y, zeroLine, equalUnits } = chart;
  const spans = homeSpans(series, x, y, zeroLine ? 0 : undefined);
  const [across, up] = equalUnits && size ? withEqualUnits(spans, size.width, size.height) : spans;
  return [scaleOver(x, across), scaleOver(y, up)];
}
