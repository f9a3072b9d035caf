import type { ChartArea } from "chart.js";
import type { ChartAxis, Series, View } from "../../../solver/views/charts/types.ts";
import type { Theme } from "./theme.ts";

export type Pixel = readonly [left: number, top: number];

/** Where values lie on the canvas. */
export interface Projection {
  readonly area: ChartArea;
  readonly view: View;
  pixel(x: number, y: number): Pixel;
  values(pixel: Pixel): readonly [x: number, y: number];
}

export interface Readout {
  readonly pixel: Pixel;
  readonly lines: readonly { readonly text: string; readonly colour?: string }[];
  readonly pick?: () => void;
}

export type Painter = (context: CanvasRenderingContext2D, projection: Projection, theme: Theme) => void;

/** How something looks in the legend. */
export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly symbol: "line" | "area" | Marker;
  readonly dashes?: readonly number[];
}

export type Marker = "circle" | "rect" | "triangle" | "rectRot";

/** What lies under the series: a heat map, or a region. */
export interface Backdrop {
  /** Clipped to the plot. */
  readonly paint: Painter;
  /** Something right of the plot, such as a colour bar. */
  readonly aside?: { readonly width: number; readonly paint: Painter };
  readonly read?: (pixel: Pixel, projection: Projection) => Readout | null;
  readonly keys?: (theme: Theme) => Key[];
}

/** Everything that one chart shows. */
export interface Scene {
  readonly title: string;
  /** Text of the problem, shown after the title where there is room. */
  readonly source?: string;
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly series: readonly Series[];
  readonly backdrop?: Backdrop;
  /** A value of y that is ruled off and kept in sight. */
  readonly reference?: number;
  /** Whether a circle should look round. */
  readonly equalUnits?: boolean;
  readonly onpick?: (series: number, point: number) => void;
}

/** Whether both axes are places, as in a heat map or a shape, and not y a function of x. */
export function isMap({ backdrop, equalUnits }: Scene): boolean {
  return backdrop?.read !== undefined || equalUnits === true;
}
