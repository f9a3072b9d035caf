/** Trials of the database under real processes. The tests run them small, and the benchmarks at full size. */
import Database from "better-sqlite3";
import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { EXAMPLE, forall, serve, start } from "./product.ts";

function integrity(folder: string) {
  const db = new Database(join(folder, "forall.db"));
  const verdict = db.pragma("integrity_check", { simple: true });
  db.close();
  return verdict;
}

async function storedStatuses(folder: string) {
  const { records } = await forall("runs", "--json", "--data", folder);
  return { records, statuses: new Map<string, string>(records.map(({ id, status }) => [id, status])) };
}

const MOST_RESULTS_A_ROUND = 40;
const LONGEST_DELAY_MS = 30;

/** Kills one sweep again and again, a random time after a random number of results, and then lets it finish. */
export async function killTrial(folder: string, rounds: number, total: number) {
  const moment = fc.tuple(fc.integer({ min: 1, max: MOST_RESULTS_A_ROUND }), fc.nat(LONGEST_DELAY_MS));
  const words = ["sweep", EXAMPLE, "--vary", `c=log:1:3:${total}`, "--resume", "--json", "--data", folder];
  const reported = new Set<string>();
  const interrupted = new Set<string>();
  let kills = 0;
  for (const [results, delay] of fc.sample(fc.noBias(moment), { seed: 7, numRuns: rounds })) {
    const sweep = start(...words);
    await sweep.lines(results);
    await setTimeout(delay);
    sweep.child.kill("SIGKILL");
    const { status, records } = await sweep.ended;
    if (status === null) kills++;
    for (const { id } of records) reported.add(id);

    assert.equal(integrity(folder), "ok");
    const { statuses } = await storedStatuses(folder);
    for (const id of reported) assert.equal(statuses.get(id), "solved");
    for (const [id, found] of statuses) {
      if (found === "interrupted") interrupted.add(id);
      else assert.equal(found, "solved");
    }
  }
  assert.equal((await forall(...words)).status, 0);
  const { records, statuses } = await storedStatuses(folder);
  for (const id of reported) assert.equal(statuses.get(id), "solved");
  assert.equal(records.length, total);
  assert.equal(new Set(records.map(({ varied }) => varied.c)).size, total);
  return { kills, reported: reported.size, interrupted: interrupted.size, stored: records.length };
}

/** The window and two sweeps start on a folder with no database yet, and write to it at once. */
export async function concurrencyTrial(folder: string, each: number) {
  const words = ["sweep", EXAMPLE, "--vary", `c=log:1:3:${each}`, "--json", "--data", folder];
  const sweeping = Promise.all([forall(...words), forall(...words)]);
  let over = false;
  void sweeping.then(() => (over = true));

  const server = await serve(folder);
  const ids: string[] = [];
  try {
    const text = readFileSync(EXAMPLE, "utf8");
    const problem = await server.call("problems.create", { name: "typed", text });
    do {
      await server.call("problems.saveDraft", { id: problem.id, text: `${text}# ${ids.length}` });
      const { id } = await server.call("runs.start", {
        problem: problem.name,
        problemId: problem.id,
        request: { text },
      });
      while ((await server.call("runs.wait", { id })) === null);
      ids.push(id);
    } while (!over);
    assert.equal((await server.call("activity.wait")).storageFault, null);
  } finally {
    assert.equal((await server.stop()).stderr, "");
  }

  const fromWindow = ids.length;
  for (const { status, stderr, records } of await sweeping) {
    assert.deepEqual([status, stderr, records.length], [0, "", each]);
    ids.push(...records.map(({ id }) => id));
  }
  assert.deepEqual((await storedStatuses(folder)).statuses, new Map(ids.map((id) => [id, "solved"])));
  assert.equal(integrity(folder), "ok");
  return { fromWindow, stored: ids.length };
}
