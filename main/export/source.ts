import { setImmediate } from "node:timers/promises";
import type { ArchiveEntry, Run, SweepRecord } from "../../db/records.ts";
import type { CodeRequest } from "../../solver/views/code/types.ts";
import type { InspectAnswer, InspectRequest } from "../../solver/views/inspect/types.ts";

/** What there is to export. The lists are read lazily, with pauses, and perhaps twice. */
export interface ExportSource {
  readonly count: number;
  readonly runs: () => Iterable<Run>;
  /** Where the runs were chosen as those of one sweep. */
  readonly sweep: SweepRecord | null;
  /** The runs, with the sweeps and problems that go with them. */
  readonly archive: () => Iterable<ArchiveEntry>;
  /** The contents of a data file, or none where they are lost. */
  readonly data: (hash: string) => Uint8Array[];
  /** Evaluating a constraint may take long, so a worker does it. */
  readonly inspect: <Request extends InspectRequest>(request: Request) => Promise<InspectAnswer<Request>>;
  readonly code: (request: CodeRequest) => Promise<string>;
}

const LONGEST_TURN_MS = 10;

/** The same items, with pauses in which the thread can answer the window. The time spent on each item counts too. */
export async function* withPauses<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for (const item of items) {
    yield item;
    if (performance.now() < turnEnds) continue;
    await setImmediate();
    turnEnds = performance.now() + LONGEST_TURN_MS;
  }
}
