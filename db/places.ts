import type { Connection } from "./connection.ts";
import { IS_FINISHED } from "./run-rows.ts";

/** Of two runs in one place, a finished one has the better claim, and then the later one. */
const SUPERSEDED = `sweep_id = :id AND deleted_at IS NULL AND status <> 'running' AND EXISTS (
  SELECT 1 FROM runs AS other WHERE other.sweep_id = :id AND other.deleted_at IS NULL AND other.position = runs.position
  AND (other.${IS_FINISHED}, other.started_at, other.id) > (runs.${IS_FINISHED}, runs.started_at, runs.id))`;

const BARE_AND_STOPPED = `NOT ${IS_FINISHED} AND name = '' AND note = '' AND tags = '[]' AND NOT starred`;

/**
 * Leaves a sweep one run a position. A run that loses its place stays in the history, outside the sweep, unless it
 * was interrupted or cancelled and the user has written nothing on it.
 */
export function settlePlaces(db: Connection, id: string, { keepStopped = false } = {}): void {
  db.transaction(() => {
    if (!keepStopped) db.run(`DELETE FROM runs WHERE ${SUPERSEDED} AND ${BARE_AND_STOPPED}`, { id });
    db.run(`UPDATE runs SET sweep_id = NULL, position = NULL, varied = NULL WHERE ${SUPERSEDED}`, { id });
  });
}
