import type { ProblemRecord } from "../../main/api/contract.ts";
import { formatCount } from "../../solver/numeric/format.ts";
import type { SolveRequest } from "../../solver/result.ts";
import { call } from "../api/client.ts";
import { analyseText } from "../editor/analyser.ts";
import type { Analysis, Outline } from "../editor/analysis.ts";
import { DraftSaver } from "../library/draft-saver.ts";
import { messageOf } from "../ui/toasts.svelte.ts";
import { Settings } from "./settings.svelte.ts";
import { Solving } from "./solving.svelte.ts";

/** A browser lets a request outlive its page only up to 64 kB, and a character takes up to six bytes in JSON. */
const LONGEST_KEPT_ALIVE = 10_000;

/** The editor knows one kind of line end, and the offsets of errors must agree with it. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** A problem of the library while it is being worked on. */
export class OpenProblem {
  readonly id: string;
  name = $state("");
  #text = $state("");
  #analysis = $state.raw<Analysis>();
  /** Of the latest text that had no errors. */
  outline = $state.raw<Outline>();
  /** Why the draft is not stored, or null. */
  saveFailure = $state<string | null>(null);
  readonly draft: DraftSaver;
  readonly settings: Settings;
  readonly solving = new Solving(this);

  constructor({ id, name, text }: ProblemRecord) {
    this.id = id;
    this.name = name;
    this.#text = withPlainLineEnds(text);
    this.settings = new Settings(id);
    this.draft = new DraftSaver(
      this.#text,
      (draft) => this.#store(draft),
      (failure) => (this.saveFailure = failure === null ? null : messageOf(failure)),
    );
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
    this.draft.update(text);
  }

  /** It lags behind the text while the user types. */
  get analysis(): Analysis | undefined {
    return this.#analysis;
  }

  set analysis(analysis: Analysis) {
    this.#analysis = analysis;
    if (!analysis.outline) return;
    this.settings.yieldToText(this.outline?.parameters, analysis.outline.parameters);
    this.outline = analysis.outline;
  }

  /** What would be solved now. Throws where the text or the options form is known to be at fault. */
  async request(): Promise<SolveRequest> {
    const text = this.#text;
    // The text may no longer have a parameter that a slider overrides, or may give it anew.
    if (this.#analysis?.text !== text && this.settings.parameters.size > 0) this.analysis = await analyseText(text);
    const errors = this.#analysis?.text === text ? this.#analysis.errors.length : 0;
    if (errors > 0) throw new Error(`Nothing was solved: the text has ${formatCount(errors, "error")}.`);
    return this.settings.request(text);
  }

  /** Takes over what another window has stored, unless this one has changes of its own. */
  async catchUp(): Promise<void> {
    const before = this.#text;
    if (!this.draft.saved) return;
    const { text } = await call("problems.get", { id: this.id });
    if (this.#text === before && text !== before) this.text = withPlainLineEnds(text);
  }

  /** For a page that is closing, and cannot wait its turn. */
  storeAtOnce(): void {
    if (!this.draft.saved) this.#store(this.#text).catch(() => null);
  }

  #store(text: string): Promise<unknown> {
    return call("problems.saveDraft", { id: this.id, text }, { keepalive: text.length <= LONGEST_KEPT_ALIVE });
  }
}
