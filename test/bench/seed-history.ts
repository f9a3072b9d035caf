import { readFileSync } from "node:fs";
import { Store } from "../../db/store.ts";
import { beginRun, withResult } from "../../main/workbench/execute.ts";
import { solve } from "../../solver/solve.ts";
import { problemFile } from "../main/product.ts";

const PROBLEMS = ["paper-1-chebyshev", "paper-3-watson-6", "paper-5-watson-14", "watson-3", "infeasible"];
const METHODS = ["auto", "exchange", "smoothing"] as const;
const TAGS = [[], [], [], ["draft"], ["thesis", "final"]];
const BATCH = 1000;

/** Fills a history with copies of real runs, whose names, times and objectives are spread so that sorting has work to do. */
export function seedHistory(folder: string, count: number) {
  const models = PROBLEMS.flatMap((problem) =>
    METHODS.map((method) => {
      const request = { text: readFileSync(problemFile(problem), "utf8"), method };
      return { problem, request, result: solve(request) };
    }),
  );
  const store = Store.open(folder);
  const firstTime = Date.now() - 60_000 * count;
  const save = (number: number) => {
    const { problem, request, result } = models[number % models.length];
    const scatter = (number * 0.6180339887) % 1;
    const run = beginRun({ problem: `${problem} ${number % 41}`, request });
    const time = new Date(firstTime + 60_000 * number).toISOString();
    store.runs.save({
      ...withResult(run, { ...result, objective: scatter }),
      name: number % 7 === 0 ? `trial ${Math.floor(1e6 * scatter)}` : "",
      tags: TAGS[Math.floor(TAGS.length * scatter)],
      starred: number % 97 === 0,
      startedAt: time,
      finishedAt: time,
    });
  };
  for (let from = 0; from < count; from += BATCH) {
    store.db.transaction(() => {
      for (let number = from; number < Math.min(count, from + BATCH); number++) save(number);
    });
  }
  store.close();
}
