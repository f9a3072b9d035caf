import type { Worker } from "node:worker_threads";
import { SettingError } from "../../solver/model/options.ts";
import {
  type FinalReply,
  type Job,
  JobCancelled,
  JobFailed,
  type Progress,
  type Reply,
  TextError,
  type WorkerData,
} from "./protocol.ts";

/** How long a cancelled job has to hand in its best point. A cancel is to be over within 300 ms. */
const CANCEL_GRACE_MS = 200;
const HEAP_LIMIT_MB = 4096;
/** A small young generation stays in memory that has been touched. In a short job, fresh pages cost more than collections. */
const YOUNG_MB = 3;
/** Reading and proving recurse over expressions, which may be deep. */
const STACK_MB = 16;
/** Several times what is used. The default would take half a gigabyte of addresses from each worker's share of `ulimit -v`. */
const CODE_MB = 64;
/** A longer delay would overflow the timer, and fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ThreadSettings {
  /** The absolute path of the worker's bundle. */
  readonly file: string;
  readonly heapLimitMb?: number;
}

export interface Assignment {
  readonly job: Job;
  /** After this long the worker counts as hung. */
  readonly deadlineMs: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly resolve: (answer: unknown) => void;
  readonly reject: (error: Error) => void;
}

export function settle({ resolve, reject }: Pick<Assignment, "resolve" | "reject">, reply: FinalReply): void {
  if (reply.type === "answer") resolve(reply.answer);
  else if (reply.type === "bad-text") reject(new TextError(reply.errors));
  else reject(reply.type === "bad-setting" ? new SettingError(reply.message) : new JobFailed(reply.message));
}

function describeCrash(error: Error): string {
  const outOfMemory = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
  return outOfMemory ? "The worker ran out of memory." : `The worker crashed: ${error.message}`;
}

/** One worker, doing one job at a time. Once it has crashed or been stopped it is of no more use. */
export class Thread {
  assignment: Assignment | null = null;
  alive = true;
  readonly #worker: Worker;
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #onFree: () => void;
  #timer: NodeJS.Timeout | undefined;

  constructor({ file, heapLimitMb = HEAP_LIMIT_MB }: ThreadSettings, onFree: () => void) {
    this.#onFree = onFree;
    // A command that starts no worker is spared loading this.
    const threads = process.getBuiltinModule("node:worker_threads");
    this.#worker = new threads.Worker(file, {
      workerData: { cancelled: this.#cancelled } satisfies WorkerData,
      resourceLimits: {
        maxOldGenerationSizeMb: heapLimitMb,
        maxYoungGenerationSizeMb: YOUNG_MB,
        stackSizeMb: STACK_MB,
        codeRangeSizeMb: CODE_MB,
      },
    });
    this.#worker.on("message", (reply: Reply) => this.#receive(reply));
    this.#worker.on("error", (error: Error) => this.stop(new JobFailed(describeCrash(error))));
    this.#worker.on("exit", (code) => this.stop(new JobFailed(`The worker crashed with exit code ${code}.`)));
  }

  start(assignment: Assignment): void {
    this.assignment = assignment;
    Atomics.store(this.#cancelled, 0, 0);
    this.#worker.postMessage(assignment.job);
    const seconds = Math.round(assignment.deadlineMs / 1000);
    this.#stopAfter(
      assignment.deadlineMs,
      () => new JobFailed(`The worker gave no answer in ${seconds} s, and was stopped.`),
    );
  }

  cancel(): void {
    Atomics.store(this.#cancelled, 0, 1);
    this.#stopAfter(CANCEL_GRACE_MS, () => new JobCancelled("The run was cancelled."));
  }

  /** Ends the worker, and fails its job with the reason. */
  async stop(reason: Error): Promise<void> {
    if (!this.alive) return;
    this.alive = false;
    this.#finish()?.reject(reason);
    await this.#worker.terminate();
  }

  #stopAfter(milliseconds: number, reason: () => Error): void {
    clearTimeout(this.#timer);
    const { assignment } = this;
    // Where the main thread was held up, an answer may be waiting behind the timer: let it through first.
    const stopUnlessAnswered = (): unknown => setImmediate(() => this.assignment === assignment && this.stop(reason()));
    this.#timer = setTimeout(stopUnlessAnswered, Math.min(milliseconds, LONGEST_TIMER_MS));
  }

  #receive(reply: Reply): void {
    if (reply.type === "progress") return this.assignment?.onProgress?.(reply.progress);
    const assignment = this.#finish();
    if (assignment !== null) settle(assignment, reply);
  }

  /** The worker gets its next job before the answer is handled, so that it never waits for the database. */
  #finish(): Assignment | null {
    const { assignment } = this;
    clearTimeout(this.#timer);
    this.assignment = null;
    this.#onFree();
    return assignment;
  }
}
