import { themeColour } from "../../theme/theme.ts";

/** The window's colours, as `rgb(…)`, and its font, for a canvas. */
export interface Theme {
  readonly ink: string;
  readonly muted: string;
  readonly danger: string;
  readonly path: string;
  readonly grid: string;
  readonly surface: string;
  readonly palette: readonly string[];
  readonly font: string;
}

/** An effect that calls this follows the theme. */
export function currentTheme(): Theme {
  return {
    ink: themeColour("--text"),
    muted: themeColour("--text-muted"),
    danger: themeColour("--bad"),
    path: themeColour("--series-2"),
    grid: themeColour("--border"),
    surface: themeColour("--surface"),
    palette: Array.from({ length: 8 }, (_, position) => themeColour(`--series-${position + 1}`)),
    font: getComputedStyle(document.body).fontFamily,
  };
}

export function translucent(colour: string, opacity: number): string {
  return colour.replace("rgb(", "rgba(").replace(")", `, ${opacity})`);
}
