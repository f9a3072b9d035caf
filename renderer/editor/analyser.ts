import type { DataReference } from "../../solver/result.ts";
import { filesOf } from "../data/contents.ts";
import { keyOfData } from "../data/references.ts";
import type { Analysis } from "./analysis.ts";

/** A text that takes longer is given up once a newer one waits. Starting a worker afresh costs about as much. */
const PATIENCE_MS = 500;

interface Job {
  readonly text: string;
  readonly data?: readonly DataReference[];
  readonly done: (analysis: Analysis) => void;
}

/** Reads texts in a web worker, so that no text, however large or costly, holds up typing. Only the newest counts. */
class Analyser {
  #worker: Worker | undefined;
  #current: Job | undefined;
  #waiting: Job | undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined;

  analyse(text: string, done: Job["done"], data?: Job["data"]): void {
    this.#waiting = { text, data, done };
    if (!this.#current) this.#next();
    else this.#deadline ??= setTimeout(() => this.#abandon(), PATIENCE_MS);
  }

  /** Loads the worker ahead of its first text. */
  prepare(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(new URL("./analysis.worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Analysis>) => {
      this.#current?.done(data);
      this.#next();
    };
    worker.onerror = () => {
      // Nothing is known of the text, then. Solving it will tell.
      this.#current?.done({
        text: this.#current.text,
        errors: [],
        outline: null,
        dataPaths: [],
        dataKey: keyOfData(this.#current.data),
      });
      this.#abandon();
    };
    return (this.#worker = worker);
  }

  #abandon(): void {
    // A worker that is ended while it loads may still report an error, which is not about the next text.
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#next();
  }

  #next(): void {
    clearTimeout(this.#deadline);
    this.#current = this.#waiting;
    this.#waiting = this.#deadline = undefined;
    if (this.#current) void this.#send(this.#current);
  }

  async #send(job: Job): Promise<void> {
    const files = job.data && (await filesOf(job.data));
    if (this.#current === job) this.prepare().postMessage({ text: job.text, files, dataKey: keyOfData(job.data) });
  }
}

/** For the text that is being typed or looked at. */
export const analyser = new Analyser();

const patient = new Analyser();
let lastInLine: Promise<unknown> = Promise.resolve();

/** For texts of which each needs an answer. */
export function analyseText(text: string, data?: Job["data"]): Promise<Analysis> {
  const answer = lastInLine.then(() => new Promise<Analysis>((done) => patient.analyse(text, done, data)));
  lastInLine = answer;
  return answer;
}
