/** Scripts for the page. With no preload script and no IPC, the shell speaks to it in DOM events. */
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";

/** No request to store a text may be larger. */
const LARGEST_FILE_BYTES = 8 * 2 ** 20;

/** Ends when the page has saved all that was typed. */
export const SAVE_ALL = `{
  const waits = [];
  dispatchEvent(new CustomEvent("forall-leaving", { detail: waits }));
  Promise.allSettled(waits).then(() => {});
}`;

/** Hands over a file, which waits in a list if the page is still starting. Its name and bytes are data, never code. */
export async function openingScript(path: string): Promise<string> {
  if ((await stat(path)).size > LARGEST_FILE_BYTES) throw new Error("It passes the limit of 8 MB.");
  const [name, bytes] = [basename(path), await readFile(path, "base64")].map((text) => JSON.stringify(text));
  return `(globalThis.forallFiles ??= []).push(new File([Uint8Array.from(atob(${bytes}), (c) => c.charCodeAt(0))], ${name}));
    void dispatchEvent(new Event("forall-files"));`;
}
