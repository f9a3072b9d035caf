/** Writing a file so that it is either whole or as it was. */
import { randomUUID } from "node:crypto";
import { createWriteStream, type Stats } from "node:fs";
import { access, chmod, constants, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { ExportError } from "./settings.ts";

const CAUSES = new Map([
  ["ENOENT", "its folder does not exist"],
  ["ENOTDIR", "a part of its path is not a folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied, or another program has it open"],
  ["EBUSY", "another program has it open"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "it would be too large for this disk"],
  ["ENAMETOOLONG", "its name is too long"],
]);

function explain(error: unknown, path: string): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  const cause = CAUSES.get(String(error.code)) ?? error.message;
  return new ExportError(`Cannot write ${path}: ${cause}. Nothing was changed.`, { cause: error });
}

async function replace(path: string, old: Stats | null, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  // Renaming would get round a file's own protection, and would replace a link rather than its file.
  if (old !== null) await access(path, constants.W_OK);
  const target = old === null ? path : await realpath(path);
  const draft = join(dirname(target), `.forall-${randomUUID()}.part`);
  try {
    await pipeline(chunks, createWriteStream(draft, { flags: "wx", flush: true }));
    if (old !== null) await chmod(draft, old.mode);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Writes beside the file and then renames. A pipe or device, such as /dev/stdout, is written directly. */
export async function writeAtomically(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const old = await stat(path).catch(() => null);
  try {
    if (old === null || old.isFile()) await replace(path, old, chunks);
    else await pipeline(chunks, createWriteStream(path));
  } catch (error) {
    throw explain(error, path);
  }
}
