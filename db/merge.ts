import type { ImportReport } from "./records.ts";
import { COLUMNS } from "./run-rows.ts";
import type { Store } from "./store.ts";

const COPIED = [...Object.values(COLUMNS), "search_text"].join(", ");

function mergeRuns({ db }: Store): void {
  const last = db.number("SELECT coalesce(max(serial), 0) FROM main.runs");
  db.run("INSERT OR IGNORE INTO main.texts SELECT hash, text FROM source.texts");
  db.run("UPDATE main.runs SET deleted_at = NULL WHERE deleted_at IS NOT NULL AND id IN (SELECT id FROM source.runs)");
  db.run(
    `INSERT INTO main.runs (serial, ${COPIED}) SELECT serial + ?, ${COPIED} FROM source.runs
     WHERE id NOT IN (SELECT id FROM main.runs) ORDER BY serial`,
    last,
  );
  db.run(
    `INSERT INTO main.run_details (serial, request, result, iterations)
     SELECT added.serial, request, result, iterations
     FROM main.runs AS added JOIN source.run_details AS details ON details.serial = added.serial - :last
     WHERE added.serial > :last`,
    { last },
  );
}

/** Adds to `target`, in one transaction, all that it lacks of `source`. What was deleted there comes back. */
export function mergeStores(target: Store, source: Store): ImportReport {
  const { db } = target;
  const countKnown = "SELECT count(*) FROM source.runs WHERE id IN (SELECT id FROM main.runs WHERE deleted_at IS NULL)";
  db.run("ATTACH ? AS source", source.db.file);
  try {
    return db.transaction(() => {
      const problems = source.problems
        .list()
        .filter(({ id }) => target.problems.merge(source.problems.get(id), source.problems.revisions(id))).length;
      const sweepIds = source.sweeps.list().map(({ id }) => id);
      const sweeps = sweepIds.filter((id) => target.sweeps.presence(id) !== "present").length;
      for (const id of sweepIds) target.sweeps.add(source.sweeps.record(id));
      const knownBefore = db.number(countKnown);
      mergeRuns(target);
      for (const id of sweepIds) target.sweeps.dropSuperseded(id);
      return { runs: Math.max(0, db.number(countKnown) - knownBefore), sweeps, problems, knownRuns: knownBefore };
    });
  } finally {
    db.script("DETACH source");
  }
}
