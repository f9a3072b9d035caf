import { SvelteMap } from "svelte/reactivity";
import type { ProblemRecord, ProblemSummary } from "../../main/api/contract.ts";
import { call } from "../api/client.ts";
import { navigation } from "../frame/navigation.svelte.ts";
import { flushEdits } from "../saving/edit.svelte.ts";
import { toasts } from "../ui/toasts.svelte.ts";
import { OpenProblem } from "../workbench/open-problem.svelte.ts";

/** The user's problems. Those that were opened keep their editor, settings and result while the window lives. */
class Library {
  /** Null until it has been listed. */
  problems = $state.raw<readonly ProblemSummary[] | null>(null);
  readonly opened = new SvelteMap<string, OpenProblem>();

  async refresh(): Promise<void> {
    this.problems = await call("problems.list", {});
    for (const { id, name } of this.problems) this.opened.get(id)?.naming.notice(name);
  }

  has(id: string | null | undefined): boolean {
    return this.problems?.some((problem) => problem.id === id) ?? false;
  }

  async open(id: string): Promise<OpenProblem> {
    return this.opened.get(id) ?? this.#adopt(await call("problems.get", { id }));
  }

  /** Adds a problem, and shows it. */
  async create(name: string, text: string): Promise<OpenProblem> {
    return this.#show(await call("problems.create", { name, text }));
  }

  async duplicate(id: string): Promise<void> {
    const original = await this.open(id);
    await original.draft.catchUp();
    const record = await call("problems.create", { name: `${original.name} copy`, text: original.text });
    const copy = this.#adopt(record);
    copy.settings.copy(original.settings);
    await copy.attachments.setAll(original.attachments.list);
    await this.#show(record);
  }

  async delete({ id, name }: Pick<ProblemSummary, "id" | "name">): Promise<void> {
    await flushEdits();
    await call("problems.delete", { id });
    await this.refresh();
    toasts.show(`Deleted “${name}”. It is in the bin, and its runs stay in the history.`, async () => {
      await this.#show(await call("problems.restore", { id }));
    });
  }

  #adopt(record: ProblemRecord): OpenProblem {
    const problem = this.opened.get(record.id) ?? new OpenProblem(record);
    problem.naming.notice(record.name);
    this.opened.set(record.id, problem);
    return problem;
  }

  async #show(record: ProblemRecord): Promise<OpenProblem> {
    const problem = this.#adopt(record);
    await this.refresh();
    navigation.openProblem(record.id);
    return problem;
  }
}

export const library = new Library();
