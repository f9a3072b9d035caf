import type { Preview, QueuedRun, Run, RunRequest } from "../../main/api/contract.ts";

import { activity } from "../api/activity.svelte.ts";
import { keepPictures, questionsAbout } from "../api/ahead.ts";
import { ApiError, call } from "../api/client.ts";
import { latestOnly, onePerFrame, pause } from "../api/latest.ts";
import { withPlainLineEnds } from "../saving/fields.ts";
import { messageOf } from "../ui/toasts.svelte.ts";
import type { OpenProblem } from "./open-problem.svelte.ts";

/** A preview that takes longer is overtaken by the slider's next value, and the application drops it. */
const PATIENCE_MS = 400;

/** Behind a slower preview than this, the next would only grow stale while it waited. */
const OVERLAPPED_MS = 100;

const RETRY_MS = 1500;

function explain(error: unknown): string {
  const first = error instanceof ApiError ? error.errors.at(0) : undefined;
  return first ? `Line ${first.line}: ${first.message}` : messageOf(error);
}

/** The frame says that the application does not answer, and the run may well be there when it does again. */
async function waitOutSilence(error: unknown): Promise<null> {
  if (!(error instanceof ApiError && error.kind === "unreachable")) throw error;
  await pause(RETRY_MS);
  return null;
}

/** The runs and slider previews of one problem, and which of them is on show. */
export class Solving {
  run = $state.raw<Run | null>(null);
  /** While there is one, it is shown in place of the run. */
  preview = $state.raw<Preview | null>(null);
  /** The run to be shown once it has ended. */
  awaited = $state<string | null>(null);
  /** Why the latest attempt gave nothing to show. */
  failure = $state<string | null>(null);
  /** Whether it is still unknown if the problem has a run to show. */
  loading = $state(true);
  previewsUnderWay = $state(0);
  readonly #problem: OpenProblem;
  /** Counts what was asked for, so that a late answer cannot displace a newer one. */
  #asked = 0;
  #answered = 0;
  #lastPreview: Promise<void> = Promise.resolve();
  #previewMs = Infinity;
  /** The run from before the problem was opened, whose values the sliders take. */
  #reopened: string | undefined;

  constructor(problem: OpenProblem) {
    this.#problem = problem;
  }

  get queued(): readonly QueuedRun[] {
    // News of the queue can trail the result by a moment.
    return activity.runs.filter(({ id, problemId }) => problemId === this.#problem.id && id !== this.run?.id);
  }

  async showLatestRun(): Promise<void> {
    if (!this.loading || this.#asked > 0) return;
    await this.#trying(async () => {
      const { runs } = await call("runs.list", { filter: { problemId: this.#problem.id }, limit: 1 });
      if (this.#asked > 0) return;
      if (runs.length > 0) this.follow((this.#reopened = runs[0].id));
      else this.loading = false;
    });
  }

  /** By default, the problem as it stands. */
  async solve(given?: RunRequest): Promise<void> {
    const { id: problemId, name } = this.#problem;
    this.#answered = ++this.#asked;
    await this.#trying(async () => {
      const request = given ?? (await this.#problem.request());
      const { id } = await call("runs.start", { problem: name, problemId, request });
      this.follow(id);
    });
  }

  async cancel(): Promise<void> {
    await this.#trying(() => Promise.all(this.queued.map(({ id }) => call("runs.cancel", { id }))));
  }

  follow(runId: string): void {
    this.#answered = ++this.#asked;
    this.failure = null;
    this.awaited = runId;
  }

  /** Each wait holds one of the browser's few connections, so only the problem on show waits. */
  async wait(id: string, signal: AbortSignal): Promise<void> {
    try {
      let run: Run | null = null;
      while (!run) run = await call("runs.wait", { id }, { signal }).catch(waitOutSilence);
      if (this.awaited !== id) return;
      this.#show(run);
      if (id === this.#reopened && this.#problem.settings.parameters.size === 0) this.#takeValuesOfRun();
    } catch (error) {
      if (signal.aborted) return;
      this.awaited = null;
      this.#fail(error);
    }
  }

  /** Solves with the sliders' values, and stores nothing. One quick preview is solved while the one before is drawn. */
  readonly refreshPreview = latestOnly(async () => {
    const before = this.#lastPreview;
    this.#lastPreview = this.#solvePreview();
    await Promise.race([this.#previewMs < OVERLAPPED_MS ? before : this.#lastPreview, pause(PATIENCE_MS)]);
  });

  async keepPreview(): Promise<void> {
    const { id: problemId, name } = this.#problem;
    await this.#trying(async () => {
      if (this.preview) this.#show(await call("previews.keep", { id: this.preview.id, problem: name, problemId }));
    });
  }

  /** Goes back to the last run, and to the parameters that it had. */
  discardPreview(): void {
    this.#answered = ++this.#asked;
    this.preview = this.failure = null;
    this.#takeValuesOfRun();
  }

  #takeValuesOfRun(): void {
    const { settings, text } = this.#problem;
    settings.override(this.run && withPlainLineEnds(this.run.request.text) === text ? this.run.overrides : {});
  }

  async #solvePreview(): Promise<void> {
    const [turn, began] = [++this.#asked, performance.now()];
    this.previewsUnderWay++;
    try {
      const preview = await this.#fetchPreview();
      this.#previewMs = performance.now() - began;
      if (preview) this.#showPreview({ preview, turn });
    } catch (error) {
      if (turn !== this.#asked) return;
      // An earlier answer that is still on its way must not hide this refusal.
      this.#answered = turn;
      this.#fail(error);
    } finally {
      this.previewsUnderWay--;
    }
  }

  /** From the answer on show, and with the pictures that it has. */
  async #fetchPreview(): Promise<Preview | null> {
    const request = await this.#problem.request();
    const last = (this.preview ?? this.run)?.result;
    const warmStart = last?.status === "solved" ? last.variables : undefined;
    const questions = last ? questionsAbout(last) : [];
    const preview = await call("previews.solve", { request, warmStart, questions });
    if (preview?.pictures) keepPictures(preview.result, questions, preview.pictures);
    return preview;
  }

  readonly #showPreview = onePerFrame(({ preview, turn }: { preview: Preview; turn: number }) => {
    if (turn < this.#answered) return;
    this.#answered = turn;
    this.preview = preview;
    this.awaited = this.failure = null;
    this.loading = false;
  });

  #show(run: Run): void {
    this.run = run;
    this.preview = this.awaited = this.failure = null;
    this.loading = false;
  }

  #fail(error: unknown): void {
    this.failure = explain(error);
    this.loading = false;
  }

  async #trying(action: () => Promise<unknown>): Promise<void> {
    await action().catch((error: unknown) => this.#fail(error));
  }
}
