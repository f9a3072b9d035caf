import type { Attachment, ProblemRecord } from "../../main/api/contract.ts";
import { LIMITS } from "../../solver/language/limits.ts";
import { call, sendData } from "../api/client.ts";
import { chooseFiles } from "../ui/files.ts";
import { messageOf, toasts } from "../ui/toasts.svelte.ts";

export const DATA_ENDINGS = [".csv", ".tsv", ".dat", ".prn"];

/** The data files of one problem. */
export class Attachments {
  list = $state.raw<readonly Attachment[]>([]);
  /** The name of the file whose preview is open. */
  previewed = $state<string | null>(null);
  readonly #id: string;

  constructor({ id, attachments = [] }: ProblemRecord) {
    this.#id = id;
    this.list = attachments;
  }

  /** A null hash takes the file away. */
  async set(file: string, hash: string | null): Promise<void> {
    this.list = (await call("problems.attach", { id: this.#id, file, hash })).attachments ?? [];
  }

  async setAll(attachments: readonly Attachment[]): Promise<void> {
    for (const { file, hash } of attachments) await this.set(file, hash);
  }

  /** Attaches a file under `name`, and shows how it is read. Shows its own failure. */
  async add(file: File, name = file.name.replaceAll('"', "'")): Promise<void> {
    try {
      if (file.size > LIMITS.dataBytes) throw new Error(`It is larger than the limit of ${LIMITS.dataBytes / 1e6} MB.`);
      const earlier = this.list.find((each) => each.file === name);
      const hash = await sendData(file);
      await this.set(name, hash);
      toasts.dismissFailuresOf(file.name);
      if (earlier && earlier.hash !== hash) toasts.show(`Replaced “${name}”.`, () => this.set(name, earlier.hash));
      this.previewed = name;
    } catch (error) {
      toasts.fail(`Could not attach “${file.name}”. ${messageOf(error)}`, file.name);
    }
  }

  /** With a name, the file that is chosen takes that one. */
  async choose(name?: string): Promise<void> {
    for (const file of await chooseFiles([...DATA_ENDINGS, ".txt"].join(), name === undefined))
      await this.add(file, name);
  }

  async remove({ file, hash }: Attachment): Promise<void> {
    await this.set(file, null);
    toasts.show(`Removed “${file}”. Runs that used it keep it.`, () => this.set(file, hash));
  }
}
