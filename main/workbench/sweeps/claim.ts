/**
 * A sweep's id comes from its name and plan, and from how many times it has been run before. So the same command
 * finds its own unfinished sweep after a crash, and shards that never meet agree on one id.
 */
import { countRuns, type Shard, type SweepRecord } from "../../../db/records.ts";
import type { Store } from "../../../db/store.ts";
import { hashText } from "../../../db/texts.ts";
import { SettingError } from "../../../solver/model/options.ts";

export type SweepDraft = Omit<SweepRecord, "id" | "createdAt">;

export const WHOLE: Shard = { number: 1, count: 1 };

export function shardPositions(total: number, { number, count }: Shard): number[] {
  return Array.from({ length: Math.ceil((total - number + 1) / count) }, (_, step) => number - 1 + step * count);
}

const sorted = (values: object): unknown[] => Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));

function identify({ name, kind, plan }: SweepDraft, round: number): string {
  const problems = plan.problems.map((problem) => [
    problem.name,
    problem.text.replace(/\r\n?/g, "\n"),
    ...(problem.data ?? []).map(({ hash }) => hash),
  ]);
  const axes = plan.axes.map((axis) => [axis.kind, axis.name, axis.values]);
  return hashText(
    JSON.stringify([round, name, kind, problems, plan.methods, axes, sorted(plan.parameters), sorted(plan.options)]),
  );
}

function busy(name: string): SettingError {
  return new SettingError(
    `The sweep "${name}" is running already. Wait for it to end, or stop it where it was started.`,
  );
}

function choose({ sweeps }: Store, draft: SweepDraft, shard: Shard, neverAgain: boolean): SweepRecord {
  const size = shardPositions(countRuns(draft.plan), shard).length;
  let finished: string | null = null;
  for (let round = 0; ; round++) {
    const id = identify(draft, round);
    const presence = sweeps.presence(id);
    if (presence === "deleted") continue;
    if (presence === "absent") {
      return neverAgain && finished ? sweeps.record(finished) : { ...draft, id, createdAt: new Date().toISOString() };
    }
    if (sweeps.isClaimed(id, shard)) {
      if (neverAgain) throw busy(draft.name);
    } else if (size === 0 || sweeps.finished(id, shard).size < size) return sweeps.record(id);
    else finished = id;
  }
}

/** Claims the shard of an unfinished sweep like the draft. Failing that it starts a new one, unless `neverAgain`. */
export function claimLike(store: Store, draft: SweepDraft, shard: Shard, neverAgain: boolean): SweepRecord {
  return store.db.transaction(() => {
    const sweep = choose(store, draft, shard, neverAgain);
    store.sweeps.add(sweep);
    store.sweeps.claim(sweep.id, shard);
    for (const { problemId, text } of draft.plan.problems) if (problemId) store.problems.addRevision(problemId, text);
    return sweep;
  });
}

export function refuseIfRunning({ sweeps }: Store, id: string): void {
  if (sweeps.isClaimed(id, WHOLE)) throw busy(sweeps.record(id).name);
}

export function claimWhole(store: Store, id: string): void {
  store.db.transaction(() => {
    refuseIfRunning(store, id);
    store.sweeps.claim(id, WHOLE);
  });
}
