/**
 * An archive is JSON Lines in gzip: a header, one line an entry, and a trailer with the SHA-256 of all the lines
 * before it. Version 2 adds data files and complex variables.
 */
import { ExportError } from "../settings.ts";

export const HEADER = { format: "forall-archive", version: 2 } as const;

const MOST_BYTES = 4 * 2 ** 30;
const MOST_ENTRY_BYTES = 64 * 2 ** 20;

/** The limit holds for the file, and for its contents once unpacked. */
export function checkArchiveSize(bytes: number): void {
  if (bytes > MOST_BYTES)
    throw new ExportError("The archive passes the limit of 4 GB. Export the runs in several parts.");
}

export function checkEntrySize(bytes: number, entry: string): void {
  if (bytes > MOST_ENTRY_BYTES)
    throw new ExportError(`${entry} passes the limit of 64 MB for one entry of an archive.`);
}
