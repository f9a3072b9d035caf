/** The look of reports. Lengths are in points. */
import type { Tone } from "../blocks.ts";

/** DejaVu covers Latin, Greek, Cyrillic and the mathematical signs. electron-builder.yml lists these files too. */
export const FONT_FILES = {
  regular: "DejaVuSansCondensed.ttf",
  bold: "DejaVuSansCondensed-Bold.ttf",
  mono: "DejaVuSansMono.ttf",
} as const;

export interface TextStyle {
  readonly font: keyof typeof FONT_FILES;
  readonly size: number;
  readonly colour: string;
}

export const COLOURS = {
  ink: "#1b1e24",
  muted: "#5b616d",
  rule: "#b9bec8",
  faint: "#e3e6eb",
  band: "#f5f6f8",
  accent: "#2f55d4",
};

export const TONES: Record<Tone, { ink: string; paper: string }> = {
  good: { ink: "#066a55", paper: "#e1f5ee" },
  warn: { ink: "#805200", paper: "#fdf2d8" },
  bad: { ink: "#b1300f", paper: "#fdebe5" },
};

/** After Okabe and Ito, whose colours stay apart for colour-blind readers. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#b85c92", "#b98000", "#3d9bd1", "#30343c", "#858b97"];

export const STYLES = {
  title: { font: "bold", size: 19, colour: COLOURS.ink },
  heading: { font: "bold", size: 12, colour: COLOURS.accent },
  subheading: { font: "bold", size: 9, colour: COLOURS.ink },
  paragraph: { font: "regular", size: 9, colour: COLOURS.ink },
  note: { font: "regular", size: 8, colour: COLOURS.muted },
  code: { font: "mono", size: 7.5, colour: COLOURS.ink },
  chartTitle: { font: "bold", size: 8, colour: COLOURS.ink },
  chartLabel: { font: "regular", size: 7, colour: COLOURS.muted },
} as const satisfies Record<string, TextStyle>;

export const lineHeight = ({ size }: TextStyle): number => 1.4 * size;
