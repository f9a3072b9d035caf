import type { ProblemRecord, RunRequest } from "../../main/api/contract.ts";
import { formatCount } from "../../solver/numeric/format.ts";
import type { DataReference } from "../../solver/result.ts";
import { call } from "../api/client.ts";
import { Attachments } from "../data/attachments.svelte.ts";
import { keyOfData, referencesOf } from "../data/references.ts";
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
  readonly attachments: Attachments;
  readonly solving = new Solving(this);

  constructor(record: ProblemRecord) {
    this.id = record.id;
    this.naming = problemName(record);
    this.draft = problemDraft(record.id, record.text, this.naming);
    this.settings = new Settings(record.id);
    this.attachments = new Attachments(record);
  }

  /** What the text's `data` statements read. */
  get data(): DataReference[] | undefined {
    return referencesOf(this.text, this.attachments.list);
  }

  /** Whether the analysis is of the text and the data as they are now. */
  get isAnalysed(): boolean {
    return this.#analysis?.text === this.text && this.#analysis.dataKey === keyOfData(this.data);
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
  async request(): Promise<RunRequest> {
    const { text, data } = this;
    // The text may no longer have a parameter that a slider overrides, or may give it anew.
    if (!this.isAnalysed && this.settings.parameters.size > 0) this.analysis = await analyseText(text, data);
    const errors = this.isAnalysed && this.text === text ? (this.#analysis?.errors.length ?? 0) : 0;
    if (errors > 0) throw new Error(`Nothing was solved: the text has ${formatCount(errors, "error")}.`);
    return { ...this.settings.request(text), data };
  }

  /** Puts another text in the draft's place, once the draft is safe among the revisions. */
  async replaceText(text: string): Promise<void> {
    await call("problems.keepText", { id: this.id, text: this.text });
    this.text = text;
  }
}
