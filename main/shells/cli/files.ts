import { basename } from "node:path";
import { formatError } from "../../../solver/language/errors.ts";
import { grouped, LIMITS } from "../../../solver/language/limits.ts";
import { decodeText } from "../../../solver/language/text/decode.ts";
import { SettingError } from "../../../solver/model/options.ts";
import type { DataReference, SolveRequest } from "../../../solver/result.ts";
import { JobFailed, type Reading, TextError } from "../../jobs/protocol.ts";
import { checkRequest } from "../../workbench/execute.ts";
import { type Context, Refusal } from "./context.ts";
import { loadData } from "./data.ts";
import { describeCause, readAtMost } from "./reading.ts";

/** UTF-32 takes four bytes for each one of the limit. */
const MOST_FILE_BYTES = 4 * LIMITS.textBytes + 4;

export interface ProblemFile {
  readonly path: string;
  /** The file's name, less `.sip`. */
  readonly name: string;
  readonly text: string;
  readonly data?: readonly DataReference[];
  readonly reading: Reading;
}

export function unreadable(path: string, error: unknown): unknown {
  const cause = describeCause(error);
  return cause === null ? error : new Refusal(`${path}: ${cause}`);
}

function readText(path: string): string {
  const bytes = readAtMost(path, MOST_FILE_BYTES + 1);
  if (bytes.length > MOST_FILE_BYTES)
    throw new Refusal(`${path}:1:1: The text is past the limit of 2 MB (${grouped(LIMITS.textBytes)} bytes).`);
  return decodeText(bytes);
}

/** A job's refusal of a file, in the words of the command line. */
export function blame(path: string, text: string, error: unknown): unknown {
  if (error instanceof TextError)
    return new Refusal(error.errors.map((fault) => formatError(path, text, fault)).join("\n"));
  if (error instanceof SettingError || error instanceof JobFailed) return new Refusal(`${path}: ${error.message}`);
  return unreadable(path, error);
}

async function loadFile(
  { pool, shelf }: Context,
  path: string,
  settings: Omit<SolveRequest, "text">,
  swaps: ReadonlyMap<string, string>,
): Promise<ProblemFile> {
  let text = "";
  try {
    text = readText(path);
    const name = path === "-" ? "stdin" : basename(path).replace(/(?<=.)\.sip$/i, "");
    const data = loadData(path, text, swaps, shelf);
    return { path, name, text, data, reading: await checkRequest(pool, { ...settings, text, data }) };
  } catch (error) {
    throw blame(path, text, error);
  }
}

/** Reads and checks every file before any is solved, and refuses with the faults of all. */
export async function loadFiles(
  context: Context,
  paths: readonly string[],
  settings: Omit<SolveRequest, "text">,
  swaps: ReadonlyMap<string, string>,
): Promise<ProblemFile[]> {
  const loaded = new Map<string, ProblemFile>();
  const faults: string[] = [];
  for (const path of new Set(paths)) {
    try {
      loaded.set(path, await loadFile(context, path, settings, swaps));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new Refusal(faults.join("\n"));
  return paths.flatMap((path) => loaded.get(path) ?? []);
}
