/** Data files on their way into the history. */
import type { Store } from "../../db/store.ts";
import { hashText } from "../../db/texts.ts";
import { dataSourcesOf } from "../../solver/language/data/sources.ts";
import { LIMITS } from "../../solver/language/limits.ts";
import type { DataReference } from "../../solver/model/data.ts";
import { SettingError } from "../../solver/model/options.ts";

/** What a caller may give in place of hashes: the texts of files, as the library takes them. */
export interface WithFiles {
  readonly files?: Readonly<Record<string, string>>;
}

export function checkDataSize(bytes: number): void {
  if (bytes > LIMITS.dataBytes)
    throw new SettingError(`The file is larger than the limit of ${LIMITS.dataBytes / 1e6} MB.`);
}

/** Holds files in memory until the store has taken them, so that a full disk costs no result. */
export class DataShelf {
  readonly #held = new Map<string, Uint8Array>();

  /** Returns the hash. */
  hold(bytes: Uint8Array): string {
    const hash = hashText(bytes);
    this.#held.set(hash, bytes);
    return hash;
  }

  /** From memory, or else from the store that has taken it. */
  read(hash: string, store?: Store): Uint8Array {
    const bytes = this.#held.get(hash) ?? store?.dataFiles.get(hash);
    if (bytes === undefined) throw new SettingError(`No data file has the hash ${hash}.`);
    return bytes;
  }

  storeIn({ dataFiles }: Store): void {
    for (const [hash, bytes] of this.#held) {
      dataFiles.keep(bytes);
      this.#held.delete(hash);
    }
  }

  /** The request with its `files` held, and named by their hashes. */
  take<Request extends { readonly text: string; readonly data?: readonly DataReference[] }>({
    files,
    ...request
  }: Request & WithFiles): Omit<Request & WithFiles, "files"> {
    if (files === undefined) return request;
    const given = dataSourcesOf(request.text).flatMap(({ name, path }) => {
      const key = [name, path].find((each) => Object.hasOwn(files, each));
      return key === undefined ? [] : [{ name, file: path, hash: this.hold(Buffer.from(files[key])) }];
    });
    return {
      ...request,
      data: [...(request.data ?? []).filter(({ name }) => !given.some((each) => each.name === name)), ...given],
    };
  }
}
