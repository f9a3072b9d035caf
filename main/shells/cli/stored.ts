/** What the commands that read the history share. */
import type { Opening } from "../../../db/open.ts";
import type { RunFilter } from "../../../db/records.ts";
import type { Store } from "../../../db/store.ts";
import { openStoreOrCopy } from "../../workbench/open-store.ts";
import { Recorder } from "../../workbench/recorder.ts";
import { EXIT, Refusal } from "./context.ts";
import type { FilterFlags } from "./flags.ts";
import { warn } from "./terminal.ts";

/** Where something is damaged, the rest is still read, but the exit status says that the output is not whole. */
export async function withHistory(
  dataFolder: string,
  read: (store: Store, recorder: Recorder) => number | Promise<number>,
  opening?: Opening,
): Promise<number> {
  const { store, fault } = openStoreOrCopy(dataFolder, opening);
  const salvaged = fault?.fault === "damaged";
  if (fault !== null) warn(`${fault.message} Reading from a copy of ${salvaged ? "what is left of it" : "it"}.`);
  try {
    const recorder = new Recorder(store);
    const status = await read(store, recorder);
    const damage = recorder.describeDamage();
    if (damage !== null) warn(damage);
    return salvaged || damage !== null ? EXIT.refused : status;
  } finally {
    store.close();
  }
}

function theOnly(noun: string, prefix: string, ids: readonly string[]): string {
  if (ids.length === 0 || prefix === "")
    throw new Refusal(`No ${noun} has the id "${prefix}". "forall ${noun}s" lists them.`);
  if (ids.length > 1 && !ids.includes(prefix))
    throw new Refusal(`Several ${noun}s have an id that starts with ${prefix}. Give more of it.`);
  return ids.length > 1 ? prefix : ids[0];
}

export function findRun({ runs }: Store, prefix: string): string {
  return theOnly("run", prefix, runs.idsStartingWith(prefix));
}

function findSweep({ sweeps }: Store, prefix: string): string {
  return theOnly(
    "sweep",
    prefix,
    sweeps
      .list()
      .map(({ id }) => id)
      .filter((id) => id.startsWith(prefix)),
  );
}

export function filterOf(store: Store, flags: FilterFlags): RunFilter {
  const { problem, method, status, verdict, certificate, tag, starred, since, until, sweep, search } = flags;
  const sweepId = sweep === undefined ? undefined : findSweep(store, sweep);
  return {
    problems: problem,
    methods: method,
    statuses: status,
    verdicts: verdict,
    assurances: certificate,
    tags: tag,
    starred,
    since,
    until,
    sweepId,
    search,
  };
}
