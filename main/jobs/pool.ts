import type { DataReference } from "../../solver/model/data.ts";
import {
  type FinalReply,
  type Job,
  type JobAnswer,
  JobCancelled,
  type JobKind,
  type JobRequest,
  type Progress,
} from "./protocol.ts";
import { type Assignment, settle, Thread, type ThreadSettings } from "./thread.ts";

/** For jobs with no time limit of their own, whose work is bounded to about a second. */
const DEFAULT_DEADLINE_MS = 60_000;

export interface JobControl {
  /** Goes before the waiting jobs that are not urgent. */
  readonly urgent?: boolean;
  readonly deadlineMs?: number;
  readonly signal?: AbortSignal;
  /** Called when a worker has been handed the job. */
  readonly onStart?: () => void;
  readonly onProgress?: (progress: Progress) => void;
  /** In place of the pool's own. */
  readonly readData?: ReadData;
}

/** The contents of a data file by its hash. Throws where there are none. */
export type ReadData = (hash: string) => Uint8Array;

function withFiles<Request extends object>(request: Request, read: ReadData | undefined): Request {
  const { data } = request as { data?: readonly DataReference[] };
  if (data === undefined || read === undefined) return request;
  return {
    ...request,
    files: Object.fromEntries(data.map(({ name, file, hash }) => [name, { file, content: read(hash) }])),
  };
}

/** A way to do a job without a worker. It gives the reply, or else the job as a worker is to have it. */
export type Shortcut = (job: Job) => FinalReply | Job;

type Entry = Assignment & JobControl;

/** Worker threads that start when they are first needed, stay, and are replaced when they fail. */
export class Pool {
  size: number;
  /** For the requests that name their `data`. */
  readData: ReadData | undefined;
  shortcut: Shortcut | undefined;
  readonly #settings: ThreadSettings;
  #threads: Thread[] = [];
  readonly #waiting: Entry[] = [];
  #closed = false;

  constructor(settings: ThreadSettings, size: number) {
    this.#settings = settings;
    this.size = size;
  }

  /** Whether a job would start at once. */
  get hasRoom(): boolean {
    return this.#threads.filter(({ assignment }) => assignment !== null).length < this.size;
  }

  /** Starts a worker ahead of the first job, so that it loads while the caller does something else. */
  warm(): void {
    if (!this.#closed) this.#freeThread();
  }

  /**
   * Rejects with a TextError or SettingError for bad input, with JobFailed, or with JobCancelled. A solve that
   * is cancelled in time answers with its best point.
   */
  run<Kind extends JobKind>(kind: Kind, request: JobRequest<Kind>, control: JobControl = {}): Promise<JobAnswer<Kind>> {
    const { signal, deadlineMs = DEFAULT_DEADLINE_MS } = control;
    if (this.#closed || signal?.aborted) return Promise.reject(new JobCancelled("The run was cancelled."));
    let entry: Entry;
    const cancel = (): void => this.#cancel(entry);
    const answer = new Promise((resolve, reject) => {
      entry = {
        ...control,
        job: { kind, request: withFiles(request, control.readData ?? this.readData) } as Job,
        deadlineMs,
        resolve,
        reject,
      };
      if (this.shortcut) {
        entry.onStart?.();
        const outcome = this.shortcut(entry.job);
        if ("type" in outcome) return settle(entry, outcome);
        entry = { ...entry, job: outcome, onStart: undefined };
      }
      signal?.addEventListener("abort", cancel);
      const place = entry.urgent ? this.#waiting.findIndex(({ urgent }) => !urgent) : -1;
      this.#waiting.splice(place < 0 ? this.#waiting.length : place, 0, entry);
      this.#dispatch();
    });
    return answer.finally(() => signal?.removeEventListener("abort", cancel)) as Promise<JobAnswer<Kind>>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    const reason = new JobCancelled("Forall was closed.");
    for (const entry of this.#waiting.splice(0)) entry.reject(reason);
    await Promise.all(this.#threads.map((thread) => thread.stop(reason)));
  }

  #cancel(entry: Entry): void {
    const place = this.#waiting.indexOf(entry);
    if (place >= 0)
      this.#waiting.splice(place, 1)[0].reject(new JobCancelled("The run was cancelled before it began."));
    else this.#threads.find(({ assignment }) => assignment === entry)?.cancel();
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const thread = this.#freeThread();
      if (thread === null) return;
      const [entry] = this.#waiting.splice(0, 1);
      thread.start(entry);
      entry.onStart?.();
    }
  }

  /** The first that is free, which is also the one whose code is most optimised. */
  #freeThread(): Thread | null {
    this.#threads = this.#threads.filter(({ alive }) => alive);
    const free = this.#threads.find(({ assignment }) => assignment === null);
    if (free !== undefined || this.#threads.length >= this.size) return free ?? null;
    const thread = new Thread(this.#settings, () => this.#dispatch());
    this.#threads.push(thread);
    return thread;
  }
}
