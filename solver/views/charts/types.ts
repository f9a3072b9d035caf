import type { Range } from "../../numeric/intervals/boxes.ts";

export interface Series {
  readonly label: string;
  readonly x: readonly number[];
  /** Null is a gap. So is a value that a logarithmic axis cannot show. */
  readonly y: readonly (number | null)[];
  /** `line` by default. `marks` are large points that lie on top. */
  readonly style?: "line" | "line-points" | "points" | "steps" | "marks";
  /** A position in the palette, which also picks the dashes and the marker; by default the series' own position. */
  readonly colour?: number | "ink" | "muted" | "danger" | "path";
  /** More text for the read-out, one entry a point. */
  readonly notes?: readonly string[];
}

export interface ChartAxis {
  readonly label: string;
  readonly scale?: "linear" | "log";
  /** Makes a linear axis logarithmic on both sides of 0, beyond this distance. */
  readonly linearWithin?: number;
  /** By default what the series need. */
  readonly range?: Range;
  /** Ticks fall on whole numbers only. */
  readonly integer?: boolean;
  /** Names for the positions 0, 1, 2 and so on. */
  readonly categories?: readonly string[];
}

/** The ranges in sight. */
export interface View {
  readonly x: Range;
  readonly y: Range;
}
