import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { checkArchiveSize } from "../../../main/export/archive/format.ts";
import { readArchive } from "../../../main/export/archive/read.ts";
import { ExportError } from "../../../main/export/settings.ts";
import { crashed, exported, runOf, sourceOf, sweepOf } from "./samples.ts";

const read = (...pieces: Uint8Array[]) => Array.fromAsync(readArchive(Readable.from(pieces)));

const sweep = sweepOf(["paper-5-watson-14"], ["auto", "smoothing"], { c: [1, 2] });
const archive = await exported({ format: "archive" }, sweep);
const lines = gunzipSync(archive).toString().trimEnd().split("\n");

const packed = (all: string[]) => gzipSync(`${all.join("\n")}\n`);

/** With a right checksum, whatever the lines say. */
function sealed(all: string[]) {
  const sha256 = createHash("sha256")
    .update(`${all.join("\n")}\n`)
    .digest("hex");
  return packed([...all, JSON.stringify({ type: "end", sha256 })]);
}

test("an archive reads back as it was written, however its bytes arrive", async () => {
  const pieces = Array.from({ length: Math.ceil(archive.length / 7) }, (_, i) => archive.subarray(7 * i, 7 * i + 7));
  expect(await read(...pieces)).toEqual(sweep.archive());
  expect(await read(sealed(lines.slice(0, -1)))).toEqual(sweep.archive());
});

test("runs of every outcome, and with any names, survive", async () => {
  const odd = runOf(
    "odd",
    { text: "var __proto__\nminimize __proto__\ny - __proto__ <= 0 for y in [0, 1]" },
    { note: "λ\n\u2028" },
  );
  const source = sourceOf([
    odd,
    crashed(odd),
    runOf("infeasible"),
    runOf("unbounded"),
    runOf("paper-4-watson-2", { options: { starts: 5, strict: true } }),
  ]);
  expect(JSON.stringify(await read(await exported({ format: "archive" }, source)))).toBe(
    JSON.stringify(source.archive()),
  );
});

describe("an archive is refused", () => {
  const [header, sweepLine, runLine] = lines;
  test.each([
    ["of text", Buffer.from("id,problem\r\n"), "not a Forall archive"],
    ["of other gzip", packed(['{"format":"other"}']), "not a Forall archive"],
    ["that is empty", Buffer.alloc(0), "not a Forall archive"],
    ["from a newer version", sealed([header.replace(/\d+/, "99")]), "newer version"],
    ["cut short", archive.subarray(0, -20), "cut short"],
    ["without its trailer", packed(lines.slice(0, -1)), "cut short"],
    ["without one line", packed(lines.toSpliced(2, 1)), "checksum"],
    ["with more after the end", packed([...lines, runLine]), "after its end"],
    ["with a line that is not JSON", sealed([header, "{"]), "line 2 is not an entry"],
    [
      "with an unknown status",
      sealed([header, sweepLine, runLine.replace('"solved"', '"fine"')]),
      "line 3 has no valid run.status",
    ],
    [
      "with text for a variable",
      sealed([header, runLine.replace('"variables":{', '"variables":{"z":"1",')]),
      "run.result.variables",
    ],
  ])("%s", async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });

  test("or read unchanged, whichever byte is changed", async () => {
    for (let at = 0; at < archive.length; at += 23) {
      const outcome = await read(Uint8Array.from(archive).with(at, archive[at] ^ 0x10)).catch((error) => error);
      if (Array.isArray(outcome)) expect(outcome).toEqual(sweep.archive());
      else expect(outcome).toBeInstanceOf(ExportError);
    }
  });

  test("with an endless line, before much of it is read", async () => {
    const megabyte = gzipSync(Buffer.alloc(2 ** 20, "0"));
    let sent = 0;
    async function* endless() {
      yield packed([header]);
      for (; sent < 100_000; sent++) yield megabyte;
    }
    await expect(Array.fromAsync(readArchive(endless()))).rejects.toThrow("Line 2 passes the limit of 64 MB");
    expect(sent).toBeLessThan(500);
  });

  test("past 4 GB", () => {
    expect(() => checkArchiveSize(2 ** 32)).not.toThrow();
    expect(() => checkArchiveSize(2 ** 32 + 1)).toThrow("limit of 4 GB");
  });
});

test("an entry that could not be read back is not written", async () => {
  const [run] = sweep.runs();
  await expect(exported({ format: "archive" }, sourceOf([{ ...run, note: "x".repeat(2 ** 26) }]))).rejects.toThrow(
    `The run ${run.id} passes the limit`,
  );
});
