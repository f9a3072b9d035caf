/** How soon a sweep, a file, a request or an archive past its limit is refused, and in how much memory. */
import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { HEADER } from "../../main/export/archive/format.ts";
import { CLI, EXAMPLE, launch, serve } from "../main/product.ts";
import { heading, peakMegabytes, REPORT_MEMORY, row, scratchFolder, timed } from "./measure.ts";

const folder = scratchFolder();

/** A file of any size that takes no room on the disk. */
function sparseFile(name: string, bytes: number) {
  writeFileSync(join(folder, name), "");
  truncateSync(join(folder, name), bytes);
  return join(folder, name);
}

/** Gzip members can be joined, so a megabyte on the disk unpacks to a line of a gigabyte. */
function swellingArchive() {
  const members = [gzipSync(`${JSON.stringify(HEADER)}\n`), ...Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20, " ")))];
  writeFileSync(join(folder, "swelling.forall"), Buffer.concat(members));
  return join(folder, "swelling.forall");
}

function report(label: string, message: string, ms: number, stderr: string) {
  assert.match(message, /limit of \d/);
  row(label, `${ms.toFixed(0)} ms`, `${peakMegabytes(stderr).toFixed(0)} MB`);
}

async function command(label: string, ...words: string[]) {
  const { value, ms } = await timed(
    () => launch(process.execPath, [...REPORT_MEMORY, CLI, ...words, "--data", folder]).ended,
  );
  assert.equal(value.status, 2);
  report(label, value.stderr, ms, value.stderr);
}

heading("Past the limit", "Refused in", "Peak memory");
await command("A problem file of 3 GB", "solve", sparseFile("huge.sip", 3e9));
await command("A range of 10¹² values", "sweep", EXAMPLE, "--vary", "c=1:1e12");
await command("Two axes of 100,000 values", "sweep", EXAMPLE, "--vary", "c=1:1e5", "--vary", "seed=1:1e5");
await command("An archive of 5 GB", "import", sparseFile("huge.forall", 5e9));
await command("An archive of 1 MB that unpacks to a line of 1 GB", "import", swellingArchive());

const server = await serve(folder, REPORT_MEMORY);
const { value, ms } = await timed(() =>
  server.call("problems.create", { name: "huge", text: "#".repeat(9e6) }).catch(String),
);
report("A request of 9 MB", value, ms, (await server.stop()).stderr);
