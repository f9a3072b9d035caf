import { closeSync, openSync, readSync } from "node:fs";

const PIECE_BYTES = 2 ** 16;

const CAUSES = new Map([
  ["ENOENT", "There is no such file."],
  ["EISDIR", "This is a folder. Name the files in it."],
  ["EACCES", "Permission to read it is denied."],
]);

/** Why the system would not read a file; null for any other error. */
export function describeCause(error: unknown): string | null {
  if (!(error instanceof Error && "code" in error && ("syscall" in error || error.code === "ERR_INVALID_ARG_VALUE")))
    return null;
  return CAUSES.get(String(error.code)) ?? error.message;
}

/** Stops once it has `most` bytes or more, since the path may be a pipe or a device with no end. `-` is standard input. */
export function readAtMost(path: string, most: number): Buffer {
  const file = path === "-" ? 0 : openSync(path, "r");
  const pieces: Buffer[] = [];
  try {
    for (let size = 0, read = 1; read > 0 && size < most; size += read) {
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      read = readSync(file, piece, 0, PIECE_BYTES, null);
      pieces.push(piece.subarray(0, read));
    }
  } finally {
    if (path !== "-") closeSync(file);
  }
  return Buffer.concat(pieces);
}
