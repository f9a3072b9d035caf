import type { Run } from "../../../main/api/contract.ts";
import { ApiError, call } from "../../api/client.ts";

/** Fewer than a browser's six connections, one of which the activity feed holds. */
const AT_ONCE = 4;

async function fetchRun(id: string): Promise<Run[]> {
  try {
    return [await call("runs.get", { id })];
  } catch (error) {
    if (error instanceof ApiError && error.kind === "missing") return [];
    throw error;
  }
}

/**
 * The runs with these ids from older to newer, less any that were deleted. Of those `known`, only the ones still running are fetched again,
 * and where nothing has changed the same list comes back, so that nothing is drawn anew.
 */
export async function loadRuns(ids: readonly string[], known: readonly Run[] = []): Promise<readonly Run[]> {
  const ended = new Map(known.filter((run) => run.status !== "running").map((run) => [run.id, run]));
  const runs: Run[] = [];
  for (let from = 0; from < ids.length; from += AT_ONCE) {
    const batch = await Promise.all(ids.slice(from, from + AT_ONCE).map((id) => ended.get(id) ?? fetchRun(id)));
    runs.push(...batch.flat());
  }
  runs.sort((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt));
  return runs.length === known.length && runs.every((run, i) => run === known[i]) ? known : runs;
}
