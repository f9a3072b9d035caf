import type { MethodName } from "../model/options.ts";
import { attempt, type Strategy } from "./attempt.ts";
import { auto } from "./auto.ts";
import { exchange } from "../methods/exchange/exchange.ts";
import { grid } from "../methods/grid.ts";
import type { Method } from "../methods/method.ts";
import { smoothing } from "../methods/paper/smoothing.ts";
import { spg } from "../methods/paper/spg.ts";

export interface MethodEntry {
  readonly strategy: Strategy;
  /** What serves for further starts and for tightened constraints, where that differs. */
  readonly again?: Strategy;
  /** Whether what the proof finds is fed back. Otherwise the verdict reports on the point as it is. */
  readonly learns: boolean;
}

const alone =
  (method: Method): Strategy =>
  (run, start) =>
    attempt(run, method, start);

export const METHODS: Readonly<Record<MethodName, MethodEntry>> = {
  auto: { strategy: auto, again: alone(exchange), learns: true },
  exchange: { strategy: alone(exchange), learns: true },
  smoothing: { strategy: alone(smoothing), learns: false },
  spg: { strategy: alone(spg), learns: false },
  grid: { strategy: alone(grid), learns: false },
};
