import { closeSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import { formatError } from "../../../solver/language/errors.ts";
import { grouped, LIMITS } from "../../../solver/language/limits.ts";
import { decodeText } from "../../../solver/language/text/decode.ts";
import { SettingError } from "../../../solver/model/options.ts";
import type { SolveRequest } from "../../../solver/result.ts";
import type { Pool } from "../../jobs/pool.ts";
import { JobFailed, type Reading, TextError } from "../../jobs/protocol.ts";
import { checkRequest } from "../../workbench/execute.ts";
import { Refusal } from "./context.ts";

/** UTF-32 takes four bytes for each one of the limit. */
const MOST_FILE_BYTES = 4 * LIMITS.textBytes + 4;

const CAUSES = new Map([
  ["ENOENT", "There is no such file."],
  ["EISDIR", "This is a folder. Name the files in it."],
  ["EACCES", "Permission to read it is denied."],
]);

export interface ProblemFile {
  readonly path: string;
  /** The file's name, less `.sip`. */
  readonly name: string;
  readonly text: string;
  readonly reading: Reading;
}

export function unreadable(path: string, error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  return new Refusal(`${path}: ${CAUSES.get(String(error.code)) ?? error.message}`);
}

/** Reads no further than the limit, since the path may be a pipe or a device with no end. `-` is standard input. */
function readText(path: string): string {
  const bytes = Buffer.allocUnsafe(MOST_FILE_BYTES + 1);
  const file = path === "-" ? 0 : openSync(path, "r");
  let size = 0;
  try {
    for (let read = 1; read > 0 && size < bytes.length; size += read)
      read = readSync(file, bytes, size, bytes.length - size, null);
  } finally {
    if (path !== "-") closeSync(file);
  }
  if (size > MOST_FILE_BYTES)
    throw new Refusal(`${path}:1:1: The text is past the limit of 2 MB (${grouped(LIMITS.textBytes)} bytes).`);
  return decodeText(bytes.subarray(0, size));
}

/** A job's refusal of a file, in the words of the command line. */
export function blame(path: string, text: string, error: unknown): unknown {
  if (error instanceof TextError)
    return new Refusal(error.errors.map((fault) => formatError(path, text, fault)).join("\n"));
  if (error instanceof SettingError || error instanceof JobFailed) return new Refusal(`${path}: ${error.message}`);
  return unreadable(path, error);
}

async function loadFile(pool: Pool, path: string, settings: Omit<SolveRequest, "text">): Promise<ProblemFile> {
  let text = "";
  try {
    text = readText(path);
    const name = path === "-" ? "stdin" : basename(path).replace(/(?<=.)\.sip$/i, "");
    return { path, name, text, reading: await checkRequest(pool, { ...settings, text }) };
  } catch (error) {
    throw blame(path, text, error);
  }
}

/** Reads and checks every file before any is solved, and refuses with the faults of all. */
export async function loadFiles(
  pool: Pool,
  paths: readonly string[],
  settings: Omit<SolveRequest, "text">,
): Promise<ProblemFile[]> {
  const loaded = new Map<string, ProblemFile>();
  const faults: string[] = [];
  for (const path of new Set(paths)) {
    try {
      loaded.set(path, await loadFile(pool, path, settings));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new Refusal(faults.join("\n"));
  return paths.flatMap((path) => loaded.get(path) ?? []);
}
