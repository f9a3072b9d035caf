import type { Pool, Shortcut } from "../../jobs/pool.ts";
import type { DataShelf } from "../../workbench/data.ts";

export const EXIT = { solved: 0, unsolved: 1, refused: 2 } as const;

export interface Context {
  /** The folder that the build writes. */
  readonly resources: string;
  readonly pool: Pool;
  /** For the pool, where the bundle holds the solver. */
  readonly shortcut?: Shortcut;
  /** The data files that have been read. */
  readonly shelf: DataShelf;
  readonly dataFolder: string;
}

/** Bad input, in words that are ready to print. */
export class Refusal extends Error {}

/**
 * Aborted by Ctrl+C, by a scheduler's SIGTERM, or when the reader of the output has gone, so that work in hand is
 * stored as cancelled. A second signal ends the process at once.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  process.once("SIGINT", stop).once("SIGTERM", stop);
  process.stdout.once("error", stop);
  return controller.signal;
}
