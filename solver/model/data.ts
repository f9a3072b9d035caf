import type { NodeId } from "../expression/graph.ts";

/** The contents of data files, by the path that the text gives, or by the name of its `data`, which goes first. */
export type DataFiles = Readonly<Record<string, string | Uint8Array | NamedContent>>;

/** A file that goes by another name than the text's, for messages. */
export interface NamedContent {
  readonly file: string;
  readonly content: string | Uint8Array;
}

/** The data behind one `data` statement, as a run's record names it. The contents are kept apart, by their hash. */
export interface DataReference {
  readonly name: string;
  readonly file: string;
  readonly hash: string;
}

export interface DataColumn {
  /** The name in its `data` statement. */
  readonly data: string;
  /** As in the file, or `column 2`. */
  readonly header: string;
  readonly values: Float64Array;
}

/** A place where the text compares a column with a formula in the variables, row by row. */
export interface Fit {
  readonly measured: DataColumn;
  /** One for each row or, for long data, a template. */
  readonly modelled: readonly NodeId[] | NodeId;
  /** The columns that the formula reads. */
  readonly inputs: readonly DataColumn[];
  /** The `let` that is applied to them, where the formula is just that. */
  readonly definition: string | null;
}
