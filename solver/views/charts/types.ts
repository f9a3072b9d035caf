import type { Range } from "../../numeric/intervals/boxes.ts";

export type Shade = "above" | "below" | "left" | "right" | "inside" | "outside";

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
  /** The side of the line that is tinted, as what a limit rules out. Closed lines are filled by the even-odd rule. */
  readonly shade?: Shade;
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

/** The kinds of picture that a problem's form may call for, with their names, in the order in which they are offered. */
export const FIGURE_GROUPS = {
  fit: "Fit",
  path: "Path",
  nyquist: "Nyquist",
  response: "Response",
  poles: "Poles",
  set: "Moving set",
} as const;
export type FigureGroup = keyof typeof FIGURE_GROUPS;

/** A whole chart, which the window and the reports draw alike. */
export interface PlainChart {
  readonly title: string;
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly series: readonly Series[];
}

/** One of the charts that a problem's form calls for. */
export interface Figure extends PlainChart {
  /** Unique among a problem's figures, and the same at every point. */
  readonly id: string;
  readonly group: FigureGroup;
  /** What it shows, in figures. */
  readonly caption?: string;
  /** A value of y that is ruled off and kept in sight. */
  readonly reference?: number;
  /** Whether a circle should look round. */
  readonly equalUnits?: boolean;
  /** Stretches of x where a curve has no value. */
  readonly undefinedOn?: readonly Range[];
  /** Whether asking again with a `view` shows more. */
  readonly resamples?: boolean;
  /** Whether it follows `frequencyScale`. */
  readonly hasScaleChoice?: boolean;
}
