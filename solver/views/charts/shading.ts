/** The tinted side of a limit, on the screen and in reports. Places are on the page, where y grows downward. */
import type { Shade } from "./types.ts";

export type Spot = readonly [x: number, y: number];

interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export const SHADE_OPACITY = 0.13;

function unbrokenRuns(spots: readonly (Spot | null)[]): Spot[][] {
  const runs: Spot[][] = [[]];
  for (const spot of spots) {
    if (spot !== null && Number.isFinite(spot[0] + spot[1])) runs[runs.length - 1].push(spot);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
}

/** Closed rings, to be filled by the even-odd rule and clipped to the frame. A null spot is a gap. */
export function shadedRings(spots: readonly (Spot | null)[], shade: Shade, frame: Frame): Spot[][] {
  const runs = unbrokenRuns(spots);
  if (shade === "inside") return runs;
  const { left, top } = frame;
  const [right, bottom] = [left + frame.width, top + frame.height];
  if (shade === "outside") {
    const corners = [left, right, right, left].map((x, k): Spot => [x, k < 2 ? top : bottom]);
    return [corners, ...runs];
  }
  const axis = shade === "left" || shade === "right" ? 0 : 1;
  const edge = { left, right, above: top, below: bottom }[shade];
  const farther = shade === "left" || shade === "above" ? Math.min : Math.max;
  return runs.map((run) => {
    // Where the line itself leaves the frame, the ring must still close beyond it.
    const far = run.reduce((most, spot) => farther(most, spot[axis]), edge);
    const beyond = ([x, y]: Spot): Spot => (axis === 0 ? [far, y] : [x, far]);
    return [...run, beyond(run[run.length - 1]), beyond(run[0])];
  });
}
