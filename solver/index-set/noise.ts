import type { ModelFunction } from "../compile/model.ts";

const PROBES = 12;

/**
 * How much rounding disturbs g between two index points, measured by third differences over a stretch too short
 * for any true ripple. It tells a flat g from one with many peaks.
 */
export function measureNoise(g: ModelFunction, x: Float64Array, from: Float64Array, to: Float64Array): number {
  const { dimension } = g;
  const points = new Float64Array(PROBES * dimension);
  const values = new Float64Array(PROBES);
  let noise = 0;
  for (const middle of [0.2713, 0.8147]) {
    for (let k = 0; k < points.length; k++) {
      const axis = k % dimension;
      points[k] = from[axis] + (to[axis] - from[axis]) * (middle + 3e-10 * Math.floor(k / dimension));
    }
    g.values(x, points, PROBES, values);
    for (let k = 3; k < PROBES; k++) {
      const difference = Math.abs(values[k] - values[k - 3] - 3 * (values[k - 1] - values[k - 2]));
      if (difference < Infinity) noise = Math.max(noise, difference, Number.EPSILON * Math.abs(values[k]));
    }
  }
  return 4 * noise;
}
