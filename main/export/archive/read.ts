import { createHash } from "node:crypto";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import type { ArchiveEntry } from "../../../db/records.ts";
import { isRecord } from "../../../solver/named-values.ts";
import { ExportError } from "../settings.ts";
import { checkArchiveSize, checkEntrySize, HEADER } from "./format.ts";
import { entrySchema } from "./schema.ts";

const NEWLINE = 0x0a;

const headerSchema = z.object({ format: z.literal(HEADER.format), version: z.int().positive() });
const trailerSchema = z.object({ type: z.literal("end"), sha256: z.string() });

const foreign = (): ExportError => new ExportError("This file is not a Forall archive, or its start is damaged.");
const damaged = (how: string): ExportError => new ExportError(`The archive is damaged: ${how}.`);

async function* unpack(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  // A failure reaches the loop through the last stream.
  const unpacked: AsyncIterable<Buffer> = pipeline(bytes, createGunzip({ chunkSize: 2 ** 18 }), () => undefined);
  let size = 0;
  try {
    for await (const chunk of unpacked) {
      checkArchiveSize((size += chunk.length));
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof Error && "code" in error && String(error.code).startsWith("Z_"))) throw error;
    if (size === 0) throw foreign();
    throw damaged(error.code === "Z_BUF_ERROR" ? "it is cut short" : "its bytes have been changed");
  }
}

/** Each line with its line end. An endless one is refused before it fills the memory. */
async function* splitLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let [size, number] = [0, 1];
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length;) {
      const to = chunk.indexOf(NEWLINE, from) + 1 || chunk.length;
      pieces.push(chunk.subarray(from, to));
      checkEntrySize((size += to - from), `Line ${number}`);
      from = to;
      if (chunk[to - 1] !== NEWLINE) continue;
      yield Buffer.concat(pieces);
      [pieces, size, number] = [[], 0, number + 1];
    }
  }
  if (size > 0) yield Buffer.concat(pieces);
}

function parse(line: Buffer): unknown {
  try {
    return JSON.parse(line.toString());
  } catch {
    return undefined;
  }
}

function checkHeader(value: unknown): void {
  const header = headerSchema.safeParse(value).data;
  if (header === undefined) throw foreign();
  if (header.version > HEADER.version) {
    throw new ExportError(
      `The archive comes from a newer version of Forall (format ${header.version}). Update Forall to import it.`,
    );
  }
}

function checkEntry(value: unknown, number: number): asserts value is ArchiveEntry {
  const path = entrySchema.safeParse(value).error?.issues[0].path;
  if (path === undefined) return;
  throw damaged(path.length === 0 ? `line ${number} is not an entry` : `line ${number} has no valid ${path.join(".")}`);
}

const isTrailer = (value: unknown): boolean => isRecord(value) && "sha256" in value;

/**
 * The entries of an archive, each one checked. Some damage shows only at the end, so a caller that must refuse an
 * archive whole reads it through once before it keeps anything.
 */
export async function* readArchive(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<ArchiveEntry> {
  const hash = createHash("sha256");
  let [number, ended] = [0, false];
  for await (const line of splitLines(unpack(bytes))) {
    const value = parse(line);
    if (ended) throw damaged("it goes on after its end");
    if (++number === 1) checkHeader(value);
    else if (isTrailer(value)) {
      if (trailerSchema.safeParse(value).data?.sha256 !== hash.copy().digest("hex"))
        throw damaged("its checksum is wrong");
      ended = true;
    } else {
      checkEntry(value, number);
      yield value;
    }
    hash.update(line);
  }
  if (!ended) throw number === 0 ? foreign() : damaged("it is cut short");
}
