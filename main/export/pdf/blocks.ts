/** A report as data. `reports/` decides what it says, and `layout/` how that falls on pages. */
import type { ChartAxis, Figure, Series } from "../../../solver/views/charts/types.ts";
import type { Fact, TextTable } from "../../../solver/views/report/diagnosis.ts";

export type { ChartAxis, Series };

export interface Heat {
  readonly columns: number;
  readonly rows: number;
  /** A row after another, from the bottom. Null leaves a cell empty. */
  readonly values: readonly (number | null)[];
  readonly undefinedCells?: readonly number[];
  /** Whether values above 0 are red and the others blue. */
  readonly signed?: boolean;
}

/** The legend leaves out a series whose label is empty. */
export interface Chart extends Pick<Figure, "title" | "x" | "y" | "series" | "equalUnits" | "undefinedOn"> {
  /** Covers the whole of both axes, under the series. */
  readonly heat?: Heat;
  /** Whether the level 0 is kept in sight and marked. */
  readonly zeroLine?: boolean;
}

export type Tone = "good" | "warn" | "bad";

export interface ListingLine {
  readonly text: string;
  /** Stands in the margin. */
  readonly mark?: string;
  readonly tone?: Tone;
}

export type Block =
  | { readonly kind: "heading" | "subheading" | "note"; readonly text: string }
  | { readonly kind: "banner"; readonly tone: Tone; readonly cells: readonly Fact[] }
  | { readonly kind: "facts"; readonly facts: readonly Fact[] }
  | { readonly kind: "table"; readonly table: Omit<TextTable, "title"> }
  | { readonly kind: "listing"; readonly lines: readonly ListingLine[] }
  | { readonly kind: "charts"; readonly charts: readonly Chart[] };

export interface Attachment {
  readonly name: string;
  readonly text: string;
}

export interface DataAttachment {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly blocks: readonly Block[];
  /** Files inside the PDF, which keep every character that printing would change. */
  readonly attachments: readonly (Attachment | DataAttachment)[];
}

export const subheading = (text: string): Block => ({ kind: "subheading", text });
export const note = (text: string): Block => ({ kind: "note", text });

/** A report is worth having without one of its pictures. */
export function describeFailure(what: string, error: unknown): string {
  return `${what} could not be drawn: ${error instanceof Error ? error.message : String(error)}`;
}

/** Leaves out the facts that have no text. */
export function facts(...pairs: (readonly [label: string, text: string | null | undefined])[]): Block {
  return { kind: "facts", facts: pairs.flatMap(([label, text]) => (text ? [{ label, text }] : [])) };
}

export function charts(all: readonly Chart[]): Block[] {
  return all.length === 0 ? [] : [{ kind: "charts", charts: all }];
}

/** A heading with its blocks, or nothing where there are none. */
export function section(text: string, blocks: readonly Block[]): Block[] {
  return blocks.length === 0 ? [] : [{ kind: "heading", text }, ...blocks];
}

export interface Column<Row> {
  readonly heading: string;
  readonly numeric?: boolean;
  readonly cell: (row: Row, position: number) => string;
}

/** A table less the columns that would be blank, or nothing where there are no rows. */
export function table<Row>(rows: readonly Row[], all: readonly Column<Row>[]): Block[] {
  const columns = all.filter(({ cell }) => rows.some((row, position) => cell(row, position) !== ""));
  const cells = rows.map((row, position) => columns.map(({ cell }) => cell(row, position)));
  return rows.length === 0 ? [] : [{ kind: "table", table: { columns, rows: cells } }];
}
