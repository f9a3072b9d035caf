/** Series differ in dashes and markers as well as in colour, so that colour is never the only clue. */
import type { Series } from "../../../solver/views/charts/types.ts";
import type { Key, Marker, Scene } from "./scene.ts";
import type { Theme } from "./theme.ts";

const MARKERS: readonly Marker[] = ["circle", "rect", "triangle", "rectRot"];
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];
const NAMED_MARKERS = { ink: "circle", muted: "circle", danger: "rectRot", path: "circle" } as const;

export function lookOf(series: Series, position: number, theme: Theme): Key & { marker: Marker } {
  const { label, colour = position, style } = series;
  const isNamed = typeof colour === "string";
  const marker = isNamed ? NAMED_MARKERS[colour] : MARKERS[colour % MARKERS.length];
  return {
    label,
    marker,
    symbol: style === "points" || style === "marks" ? marker : "line",
    colour: isNamed ? theme[colour] : theme.palette[colour % theme.palette.length],
    dashes: isNamed ? [] : DASHES[(colour + Math.floor(colour / (2 * DASHES.length))) % DASHES.length],
  };
}

/** Series with one label share a key. */
export function seriesKeys({ series }: Scene, theme: Theme): Key[] {
  const looks = series.map((one, position) => lookOf(one, position, theme));
  return looks.filter((look, position) => looks.findIndex(({ label }) => label === look.label) === position);
}
