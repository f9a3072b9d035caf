import { MissingError } from "../../db/errors.ts";
import type { Run, RunRequest } from "../../db/records.ts";
import type { OptionOverrides } from "../../solver/model/options.ts";
import type { NamedVariables, Result } from "../../solver/result.ts";
import type { Question } from "../../solver/views/inspect/types.ts";
import { subjectOf } from "../../solver/views/report/subject.ts";
import type { Pool } from "../jobs/pool.ts";
import { beginRun, checkRequest, deadlineMs, withResult } from "./execute.ts";
import { inspected } from "./inspected.ts";
import { Latest } from "./latest.ts";
import type { Preview, RunOrder } from "./types.ts";

const PATIENCE_MS = 300;
/** The window may be showing a preview that a few newer ones have followed. */
const REMEMBERED = 16;
/** After so many rounds of the paper's examples, V8 has optimised the paths that most small problems take. */
const WARMING_ROUNDS = 3;

interface Solved extends Omit<Preview, "id"> {
  readonly run: Run;
}

/** Whether another start would be of no use. */
function isSettled({ status, certificate }: Result): boolean {
  return status === "solved" || status === "limit" || certificate?.verdict === "proved";
}

/** Solving while a slider moves: in a worker of its own, from the last answer, and with nothing stored. */
export class Previews {
  readonly #pool: Pool;
  readonly #latest = new Latest(PATIENCE_MS);
  readonly #warming = new AbortController();
  #hasWorked = false;
  #recent: Run[] = [];
  #subject: { readonly text: string; readonly options: OptionOverrides; answer?: NamedVariables } | null = null;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  /** The first time, solves and draws the texts to no end, so that the first drag is smooth. A preview ends this. */
  async warm(readTexts: () => readonly string[]): Promise<void> {
    this.#pool.warm();
    if (this.#hasWorked) return;
    this.#hasWorked = true;
    const { signal } = this.#warming;
    try {
      const texts = readTexts();
      for (let round = 0; round < WARMING_ROUNDS; round++)
        for (const text of texts) {
          const subject = subjectOf(text, await this.#pool.run("solve", { text }, { signal }));
          await this.#pool.run("inspect", { ...subject, kind: "constraints" }, { signal });
        }
    } catch {
      // A preview has come, or Forall is closing. Any other fault will show in the preview that meets it.
    }
  }

  /** The pictures are drawn by the same worker, whose code a moving slider keeps optimised. */
  solve(asked: RunRequest, warmStart?: NamedVariables, questions?: readonly Question[]): Promise<Preview | null> {
    this.#warming.abort();
    return this.#latest.run(async (signal) => {
      const { text } = asked;
      if (this.#subject?.text !== text)
        this.#subject = { text, options: (await checkRequest(this.#pool, asked, signal)).options };
      const subject = this.#subject;
      const solveFrom = async (start: NamedVariables | undefined): Promise<Solved> => {
        const request = { ...asked, start };
        const run = beginRun({ problem: "", request });
        const control = { signal, deadlineMs: deadlineMs(subject.options, request.options) };
        return { run, request, result: await this.#pool.run("solve", request, control) };
      };
      const warm = warmStart ?? (asked.start ? undefined : subject.answer);
      // With the new values, the last answer may lie outside a function's domain, or have another shape.
      const first = warm && (await solveFrom(warm).catch(() => undefined));
      const { run, request, result } =
        first && (isSettled(first.result) || signal.aborted) ? first : await solveFrom(asked.start);
      if (result.status === "solved") subject.answer = result.variables;
      if (!signal.aborted) this.#recent = [withResult(run, result), ...this.#recent].slice(0, REMEMBERED);
      const about = subjectOf(text, result);
      const pictures = questions?.map((question) => inspected(this.#pool, { ...about, ...question }, signal));
      return { id: run.id, request, result, pictures: pictures && (await Promise.all(pictures)) };
    });
  }

  /** A recent preview as a run of the given problem. */
  asRun(id: string, { problem, problemId }: Omit<RunOrder, "request">): Run {
    const run = this.#recent.find((candidate) => candidate.id === id);
    if (run === undefined)
      throw new MissingError("That preview is no longer among the latest. Solve again to keep it.");
    return { ...run, problem, problemId: problemId ?? null };
  }
}
