import type { NodeId } from "../../expression/graph.ts";
import { DataFault, readSheet, type Sheet } from "../data/sheet.ts";
import { FOLLOW_UP, Refusal, shortened, type Span } from "../errors.ts";
import { didYouMean, nearest } from "../nearest.ts";
import type { Column, DataSource } from "../syntax/tree.ts";
import type { Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandWhole } from "./counters.ts";
import { LongData, LongList, MOST_WRITTEN_OUT } from "./long-lists.ts";
import { tableOf, type Table } from "./table.ts";

/** A data file, with the columns that have been used so far. */
export interface OpenSheet {
  readonly path: string;
  readonly sheet: Sheet;
  readonly columns: Map<number, Table<Scalar>>;
}

const MOST_HEADERS_SHOWN = 12;

function located<T>(span: Span, path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof DataFault ? new Refusal(span, `${shortened(path)}: ${error.message}`) : error;
  }
}

export function openSheet(on: Expansion, { name, path }: DataSource): void {
  const { files = {}, opened } = on.context;
  const key = [name, path.text].find((each) => Object.hasOwn(files, each));
  if (key === undefined)
    throw new Refusal(
      path,
      `"${shortened(path.text)}" is missing. In the window, attach it to the problem; in a program, hand it over in "files".`,
    );
  const given = files[key];
  const { file, content } =
    typeof given === "string" || ArrayBuffer.isView(given) ? { file: path.text, content: given } : given;
  const sheet = opened?.get(key) ?? located(path, file, () => readSheet(content, on.poll));
  opened?.set(key, sheet);
  on.allowFor(sheet.rowCount);
  if (sheet.rowCount > MOST_WRITTEN_OUT && !on.context.writesOut) on.long ??= new LongData(on);
  on.sheets.set(name, { path: file, sheet, columns: new Map() });
}

function findColumn(on: Expansion, column: Column, frame: Frame, { path, sheet }: OpenSheet): number {
  const { key, data } = column;
  const { headers, columnCount } = sheet;
  if (typeof key !== "string") {
    const number = expandWhole(on, key, frame, "the number of a column");
    if (number >= 1 && number <= columnCount) return number - 1;
    throw on.refuse(column, `asks for column ${number}, but the columns of ${path} run from 1 to ${columnCount}.`);
  }
  if (headers === null)
    throw on.refuse(column, `names a column, but ${path} has no header. Count its columns, as in ${data}[:, 1].`);
  const plain = (header: string): string => header.normalize("NFKC").replace(/\s+/g, " ").trim();
  const found = headers.flatMap((header, k) => (plain(header) === plain(key) ? [k] : []));
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw on.refuse(
      column,
      `could be column ${found[0] + 1} or ${found[1] + 1} of ${path}. Write ${data}[:, ${found[0] + 1}].`,
    );
  const listed = headers.slice(0, MOST_HEADERS_SHOWN).map((header) => JSON.stringify(shortened(header)));
  const more = headers.length > MOST_HEADERS_SHOWN ? ", …" : "";
  throw on.refuse(
    column,
    `is no column of ${path}.${didYouMean(nearest(key, headers))} Its columns are ${listed.join(", ")}${more}.`,
  );
}

export function expandColumn(on: Expansion, column: Column, frame: Frame): Table<Scalar> {
  const open = on.sheets.get(column.data);
  if (open === undefined) throw FOLLOW_UP;
  const { path, sheet, columns } = open;
  const position = findColumn(on, column, frame, open);
  const known = columns.get(position);
  if (known !== undefined) return known;
  const values = located(column, path, () => sheet.column(position, on.poll));
  const entryAt = (row: number): NodeId => {
    on.spend(1, column);
    return on.graph.constant(values[row]);
  };
  const header = sheet.headers?.[position] || `column ${position + 1}`;
  const list =
    on.long && values.length > MOST_WRITTEN_OUT
      ? new LongList(on.long.cells.add(values), values.length, entryAt)
      : tableOf(Array.from(values, (_, row) => entryAt(row)));
  const table = Object.assign(list, { column: { data: column.data, header, values } });
  columns.set(position, table);
  return table;
}
