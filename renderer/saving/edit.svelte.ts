/** The one way in which typed text reaches the database. An edit belongs to its record, and outlives the field on show. */
import { untrack } from "svelte";
import type { Attachment } from "svelte/attachments";
import { SvelteSet } from "svelte/reactivity";
import { type Failure, type Field, Saver } from "./saver.ts";

export interface EditedField extends Field {
  /** Such as `the note of “first try”`. */
  readonly describe: () => string;
  /** For a text that counts only once it is finished, as a name does: what to store of it, or null for nothing. */
  readonly finish?: (typed: string) => string | null;
  /** Keeps the version that loses a conflict. */
  readonly keep?: (text: string) => Promise<unknown>;
  readonly saveAsFile?: () => void;
}

/** Every edit that the database does not have yet. */
export const unsaved = new SvelteSet<Edit>();

export class Edit {
  readonly field: EditedField;
  stored = $state("");
  /** What is stored, or on its way. */
  wanted = $state("");
  failure = $state.raw<Failure | null>(null);
  #unfinished = $state<string | null>(null);
  readonly #saver: Saver;

  constructor(stored: string, field: EditedField) {
    this.field = field;
    this.stored = this.wanted = stored;
    this.#saver = new Saver(stored, field, (state) => this.#change(() => Object.assign(this, state)));
  }

  /** What the field shows. */
  get text(): string {
    return this.#unfinished ?? this.wanted;
  }

  set text(text: string) {
    if (this.field.finish) this.#change(() => (this.#unfinished = text));
    else this.#saver.update(text);
  }

  /** Finishes the text and writes it now. Tells whether that worked. */
  flush(): Promise<boolean> {
    this.#finish();
    return this.#saver.flush();
  }

  writeAtOnce(): void {
    this.#finish();
    this.#saver.writeAtOnce();
  }

  /** Drops a text that was not finished. */
  cancel(): void {
    this.#change(() => (this.#unfinished = null));
  }

  discard(): void {
    this.cancel();
    this.#saver.discard();
  }

  resolve(winner: "mine" | "stored"): Promise<void> {
    return this.#saver.resolve(winner, this.field.keep);
  }

  /** Looks for a newer version. Where there is no answer, the next write will notice one. */
  async catchUp(): Promise<void> {
    await this.#saver.catchUp(() => this.#unfinished === null).catch(() => null);
  }

  /** Is told what a listing holds, which may be older than the last write as well as newer. */
  notice(listed: string): this {
    if (listed !== untrack(() => this.stored)) void this.catchUp();
    return this;
  }

  #finish(): void {
    const typed = untrack(() => this.#unfinished);
    if (typed === null) return;
    const finished = this.field.finish?.(typed) ?? null;
    if (finished !== null) this.#saver.update(finished);
    this.cancel();
  }

  /** Untracked, since a field also loses the focus while its page is being taken down. */
  #change(work: () => unknown): void {
    untrack(() => {
      work();
      if (this.#saver.saved && this.#unfinished === null) unsaved.delete(this);
      else unsaved.add(this);
    });
  }
}

export function flushEdits(): Promise<unknown> {
  return Promise.all(Array.from(unsaved, (edit) => edit.flush()));
}

/** Ties a field of the page to an edit. Leaving it in any way saves; in a single line, so does Enter, and Escape cancels. */
export function editing(edit: Edit): Attachment<HTMLInputElement | HTMLTextAreaElement> {
  return (field) => {
    const listening = new AbortController();
    const element: HTMLElement = field;
    const onkeydown = ({ key, isComposing }: KeyboardEvent): void => {
      if (isComposing || field instanceof HTMLTextAreaElement) return;
      if (key === "Enter") void edit.flush();
      if (key === "Escape") edit.cancel();
    };
    element.addEventListener("input", () => (edit.text = field.value), listening);
    element.addEventListener("blur", () => void edit.flush(), listening);
    element.addEventListener("keydown", onkeydown, listening);
    $effect(() => {
      if (field.value !== edit.text) field.value = edit.text;
    });
    return () => {
      listening.abort();
      // A teardown still sees the state as it was before the change that caused it.
      queueMicrotask(() => void edit.flush());
    };
  };
}
