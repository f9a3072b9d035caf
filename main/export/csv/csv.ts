/** CSV that Excel and pandas both read: UTF-8 with a byte order mark, CRLF, and numbers at full precision. */
import { stringify } from "csv-stringify/sync";
import { formatTensor } from "../../../solver/numeric/format.ts";
import { isDefault, settingsOf } from "../run-settings.ts";
import { ExportError, type ExportSettings } from "../settings.ts";
import { withPauses, type ExportSource } from "../source.ts";
import { TABLES, type Cell } from "./tables.ts";

const IDENTITY = ["id", "problem", "name", "method"] as const;
/** As many as Excel opens. */
const MOST_COLUMNS = 16_384;
const CELLS_A_CHUNK = 10_000;

const SIGN = "[=+\\-@＝＋－＠]";
/** What a spreadsheet would run as a formula. Some of them trim first, and some take full-width signs. */
const FORMULA = new RegExp(`^([\\t\\r]|\\s*${SIGN})`);

/**
 * A reader that expects another separator splits a text at that one, and at its line ends, whatever the quotes say.
 * Matches the places where a formula would then start.
 */
function hiddenFormulas(separator: string): RegExp {
  return new RegExp(`(?<=[${",;\t".replace(separator, "")}\\r\\n])(?=[\\s"]*${SIGN})`, "g");
}

function cellText(cell: Cell, decimalMark: string, hidden: RegExp): string {
  if (typeof cell === "number") return String(cell).replace(".", decimalMark);
  if (typeof cell === "string") return (FORMULA.test(cell) ? "'" : "") + cell.replace(hidden, "'");
  if (cell !== null && typeof cell === "object" && "decimal" in cell) return cell.decimal.replace(".", decimalMark);
  return Array.isArray(cell) ? formatTensor(cell) : String(cell ?? "");
}

/** A first pass over the runs, since the header must name every column that any of them fills. */
async function findColumns(
  source: ExportSource,
  table: keyof typeof TABLES,
): Promise<{ settings: string[]; own: string[] }> {
  const settings = new Set<string>();
  const own = new Set(TABLES[table].columns);
  for await (const run of withPauses(source.runs())) {
    for (const [key, value] of settingsOf(run)) if (!isDefault(key, value)) settings.add(key);
    if (run.result !== null) for (const column of TABLES[table].columnsOf?.(run.result) ?? []) own.add(column);
    if (IDENTITY.length + settings.size + own.size > MOST_COLUMNS) {
      throw new ExportError(
        `This table would pass the limit of ${MOST_COLUMNS} columns. Export fewer problems at once.`,
      );
    }
  }
  return { settings: [...settings].sort(), own: [...own] };
}

export async function* writeCsv(source: ExportSource, choices: ExportSettings): AsyncGenerator<Uint8Array> {
  const { table = "runs", decimalMark = ".", separator = decimalMark === "," ? ";" : "," } = choices;
  const encode = (records: string[][], bom = false): Uint8Array =>
    Buffer.from(stringify(records, { bom, delimiter: separator, record_delimiter: "\r\n", quoted_match: /[\r\n]/ }));

  const { settings, own } = await findColumns(source, table);
  const header = [...IDENTITY, ...settings, ...own];
  yield encode([header], true);

  const hidden = hiddenFormulas(separator);
  const write = (cell: Cell): string => cellText(cell, decimalMark, hidden);
  let pending: string[][] = [];
  for await (const run of withPauses(source.runs())) {
    const values = settingsOf(run);
    const lead = [...IDENTITY.map((column) => run[column]), ...settings.map((key) => values.get(key))].map(write);
    for (const row of await TABLES[table].rows(run, source)) {
      pending.push([...lead, ...own.map((column) => write(row[column]))]);
      if (pending.length * header.length < CELLS_A_CHUNK) continue;
      yield encode(pending);
      pending = [];
    }
  }
  yield encode(pending);
}
