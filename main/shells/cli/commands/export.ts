import { statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { FILE_NAME, type Store } from "../../../../db/store.ts";
import { writeAtomically } from "../../../export/atomic.ts";
import type { ExportSettings } from "../../../export/settings.ts";
import { exportRuns } from "../../../workbench/exports.ts";
import type { Recorder } from "../../../workbench/recorder.ts";
import { type Context, EXIT, Refusal } from "../context.ts";
import type { FilterFlags } from "../flags.ts";
import { filterOf, findRun, withHistory } from "../stored.ts";
import { printChunks, warn, withProgress } from "../terminal.ts";

interface Flags extends FilterFlags, Partial<Omit<ExportSettings, "separator">> {
  readonly out: string;
  readonly separator?: "," | ";" | "tab";
}

const BY_EXTENSION = new Map<string, ExportSettings["format"]>([
  [".csv", "csv"],
  [".tex", "latex"],
  [".pdf", "pdf"],
  [".forall", "archive"],
  [".c", "c"],
  [".py", "python"],
  [".m", "matlab"],
  [".js", "javascript"],
  [".mjs", "javascript"],
  [".rs", "rust"],
]);

function settingsOf({ out, format = BY_EXTENSION.get(extname(out).toLowerCase()), ...flags }: Flags): ExportSettings {
  if (format === undefined)
    throw new Refusal("Give --format csv, latex, pdf or archive, or for code c, python, matlab, javascript or rust.");
  const { table, separator, decimalMark, paper } = flags;
  const name = out === "-" ? undefined : basename(out, extname(out));
  return { format, name, table, separator: separator === "tab" ? "\t" : separator, decimalMark, paper };
}

function identity(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return null;
  }
}

export function exportFile({ pool, dataFolder }: Context, prefixes: readonly string[], flags: Flags): Promise<number> {
  const settings = settingsOf(flags);
  const write = async (store: Store, recorder: Recorder): Promise<number> => {
    const target = identity(flags.out);
    if (target !== null && target === identity(join(dataFolder, FILE_NAME)))
      throw new Refusal(`${flags.out} is the database itself. Name another file.`);
    const filter = filterOf(store, flags);
    if (prefixes.length > 0 && Object.values(filter).some((value) => value !== undefined)) {
      throw new Refusal("Name runs or give filters, not both.");
    }
    const runIds = prefixes.length === 0 ? undefined : prefixes.map((prefix) => findRun(store, prefix));
    if (runIds === undefined && store.history.count(filter) === 0) warn("There are no such runs.");
    const writing = exportRuns(recorder, pool, { ...settings, runIds, filter }).then(({ chunks }) =>
      flags.out === "-" ? printChunks(chunks) : writeAtomically(flags.out, chunks),
    );
    await (flags.out === "-" ? writing : withProgress(() => `Writing ${flags.out}`, writing));
    return EXIT.solved;
  };
  // An archive may be the last backup, so damage is looked for first.
  return withHistory(dataFolder, write, { thorough: settings.format === "archive" });
}
