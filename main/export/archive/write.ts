import { createHash } from "node:crypto";
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import type { ArchiveEntry } from "../../../db/records.ts";
import { withPauses, type ExportSource } from "../source.ts";
import { checkArchiveSize, checkEntrySize, HEADER } from "./format.ts";

const toLine = (value: object): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);

function describe(entry: ArchiveEntry): string {
  if (entry.type === "data") return `The data file ${entry.hash}`;
  if (entry.type === "run") return `The run ${entry.run.id}`;
  return entry.type === "sweep" ? `The sweep "${entry.sweep.name}"` : `The problem "${entry.problem.name}"`;
}

async function* linesOf(entries: Iterable<ArchiveEntry>): AsyncGenerator<Buffer> {
  const header = toLine(HEADER);
  const hash = createHash("sha256").update(header);
  let size = header.length;
  yield header;
  for await (const entry of withPauses(entries)) {
    const line = toLine(entry);
    // An archive that could not be read back must not be written.
    checkEntrySize(line.length, describe(entry));
    checkArchiveSize((size += line.length));
    hash.update(line);
    yield line;
  }
  const trailer = toLine({ type: "end", sha256: hash.digest("hex") });
  checkArchiveSize(size + trailer.length);
  yield trailer;
}

export function writeArchive(source: Pick<ExportSource, "archive">): AsyncIterable<Uint8Array> {
  // A failure reaches the reader through the last stream.
  return pipeline(linesOf(source.archive()), createGzip(), () => undefined);
}
