import { exchange } from "../methods/exchange/exchange.ts";
import { grid } from "../methods/grid.ts";
import type { Method } from "../methods/method.ts";
import { smoothing } from "../methods/paper/smoothing.ts";
import { spg } from "../methods/paper/spg.ts";
import type { MethodName } from "../model/options.ts";
import { stay } from "./attempt.ts";

export interface MethodEntry {
  /** What is run from a start. */
  readonly local: Method;
  /** Whether the driver goes on from where that ends. Otherwise the result reports on the point as it is. */
  readonly improves: boolean;
  /** Whether it may also turn to other starts and other methods. */
  readonly explores: boolean;
}

export const METHODS: Readonly<Record<MethodName, MethodEntry>> = {
  auto: { local: exchange, improves: true, explores: true },
  exchange: { local: exchange, improves: true, explores: false },
  smoothing: { local: smoothing, improves: false, explores: false },
  spg: { local: spg, improves: false, explores: false },
  grid: { local: grid, improves: false, explores: false },
};

/** Reports on a point that no method touches. */
export const IN_PLACE: MethodEntry = { local: stay, improves: false, explores: false };
