import type { ProblemRecord } from "../../main/api/contract.ts";
import { formatCount } from "../../solver/numeric/format.ts";
import type { SolveRequest } from "../../solver/result.ts";
import { call } from "../api/client.ts";
import { analyseText } from "../editor/analyser.ts";
import type { Analysis, Outline } from "../editor/analysis.ts";
import type { Edit } from "../saving/edit.svelte.ts";
import { problemDraft, problemName } from "../saving/fields.ts";
import { Settings } from "./settings.svelte.ts";
import { Solving } from "./solving.svelte.ts";

/** A problem of the library while it is being worked on. */
export class OpenProblem {
  readonly id: string;
  readonly naming: Edit;
  readonly draft: Edit;
  #analysis = $state.raw<Analysis>();
  /** Of the latest text that had no errors. */
  outline = $state.raw<Outline>();
  readonly settings: Settings;
  readonly solving = new Solving(this);

  constructor(record: ProblemRecord) {
    this.id = record.id;
    this.naming = problemName(record);
    this.draft = problemDraft(record.id, record.text, this.naming);
    this.settings = new Settings(record.id);
  }

  get name(): string {
    return this.naming.wanted;
  }

  get text(): string {
    return this.draft.text;
  }

  set text(text: string) {
    this.draft.text = text;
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
    const { text } = this;
    // The text may no longer have a parameter that a slider overrides, or may give it anew.
    if (this.#analysis?.text !== text && this.settings.parameters.size > 0) this.analysis = await analyseText(text);
    const errors = this.#analysis?.text === text ? this.#analysis.errors.length : 0;
    if (errors > 0) throw new Error(`Nothing was solved: the text has ${formatCount(errors, "error")}.`);
    return this.settings.request(text);
  }

  /** Puts another text in the draft's place, once the draft is safe among the revisions. */
  async replaceText(text: string): Promise<void> {
    await call("problems.keepText", { id: this.id, text: this.text });
    this.text = text;
  }
}
