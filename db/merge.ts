import type { ImportReport } from "./records.ts";
import { COLUMNS, IS_FINISHED, refile } from "./run-rows.ts";
import type { Store } from "./store.ts";
import { hashText } from "./texts.ts";

const COPIED = [...Object.values(COLUMNS), "search_text"].join(", ");

/** Whether the sweep `own` has finished a run in a place where the source's sweep has finished another. */
function rivals({ db }: Store, own: string, incoming: string): boolean {
  const places = (schema: string): string =>
    `SELECT position FROM ${schema}.runs WHERE sweep_id = ? AND ${IS_FINISHED}`;
  return db.number(`SELECT EXISTS (${places("main")} INTERSECT ${places("source")})`, own, incoming) === 1;
}

/**
 * The id under which a sweep of the source is kept here. Equal commands give equal ids, both to the shards of one sweep
 * and to sweeps that were run apart; but shards never fill the same place. A sweep that must stay apart takes the next
 * of a series of ids, where its other shards will find it.
 */
function homeOf(target: Store, id: string, reserved: ReadonlySet<string>): string {
  const [known] = target.db.column<string>(
    `SELECT own.sweep_id FROM source.runs AS incoming JOIN main.runs AS own USING (id)
     WHERE incoming.sweep_id = ? AND own.sweep_id IS NOT NULL LIMIT 1`,
    id,
  );
  if (known !== undefined) return known;
  for (let turn = 0; ; turn++) {
    const home = turn === 0 ? id : hashText(`${id} ${turn}`);
    if ((turn === 0 || !reserved.has(home)) && !rivals(target, home, id)) return home;
  }
}

/** A deleted run comes back with what the source has written on it, and keeps what the source leaves blank. */
function reviveRuns({ db }: Store): void {
  db.run(
    `UPDATE main.runs AS own SET deleted_at = NULL,
       name = iif(incoming.name = '', own.name, incoming.name),
       note = iif(incoming.note = '', own.note, incoming.note),
       tags = iif(incoming.tags = '[]', own.tags, incoming.tags),
       starred = max(own.starred, incoming.starred)
     FROM source.runs AS incoming WHERE incoming.id = own.id AND own.deleted_at IS NOT NULL`,
  );
}

function addRuns({ db }: Store, homes: ReadonlyMap<string, string>): void {
  const last = db.number("SELECT coalesce(max(serial), 0) FROM main.runs");
  db.run("INSERT OR IGNORE INTO main.texts SELECT hash, text FROM source.texts");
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
  db.run(
    "UPDATE main.runs SET sweep_id = homes.value FROM json_each(?) AS homes WHERE serial > ? AND sweep_id = homes.key",
    JSON.stringify(Object.fromEntries([...homes].filter(([id, home]) => id !== home))),
    last,
  );
}

/** Adds to `target`, in one transaction, all that it lacks of `source`. What was deleted there comes back. */
export function mergeStores(target: Store, source: Store): ImportReport {
  const { db } = target;
  const countKnown = "SELECT count(*) FROM source.runs WHERE id IN (SELECT id FROM main.runs WHERE deleted_at IS NULL)";
  db.run("ATTACH ? AS source", source.db.file);
  try {
    return db.transaction(() => {
      db.run("INSERT OR REPLACE INTO main.data_files SELECT hash, needed_at, bytes FROM source.data_files");
      const problems = source.problems
        .list()
        .filter(({ id }) => target.problems.merge(source.problems.get(id), source.problems.revisions(id))).length;
      const sweepIds = new Set(source.sweeps.list().map(({ id }) => id));
      const homes = new Map([...sweepIds].map((id) => [id, homeOf(target, id, sweepIds)]));
      const sweeps = [...homes.values()].filter((home) => target.sweeps.presence(home) !== "present").length;
      for (const [id, home] of homes) target.sweeps.add({ ...source.sweeps.record(id), id: home });
      const knownBefore = db.number(countKnown);
      reviveRuns(target);
      addRuns(target, homes);
      refile(db, "id IN (SELECT id FROM source.runs)");
      for (const home of homes.values()) target.sweeps.dropSuperseded(home);
      return { runs: Math.max(0, db.number(countKnown) - knownBefore), sweeps, problems, knownRuns: knownBefore };
    });
  } finally {
    db.script("DETACH source");
  }
}
