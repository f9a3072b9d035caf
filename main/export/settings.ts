/** What can be asked of an export. This file loads next to nothing, so that any command can afford it. */

import { CODE_LANGUAGES } from "../../solver/views/code/types.ts";

export const EXPORT_FORMATS = ["csv", "latex", "pdf", "archive", ...CODE_LANGUAGES] as const;
export const CSV_TABLES = ["runs", "variables", "iterations", "curves", "search"] as const;
export const SEPARATORS = [",", ";", "\t"] as const;
export const DECIMAL_MARKS = [".", ","] as const;
export const PAPER_SIZES = ["a4", "letter"] as const;

export interface ExportSettings {
  readonly format: (typeof EXPORT_FORMATS)[number];
  /** For CSV; `runs` by default. */
  readonly table?: (typeof CSV_TABLES)[number];
  /** For CSV; by default a comma, or a semicolon where the comma is the decimal mark. */
  readonly separator?: (typeof SEPARATORS)[number];
  readonly decimalMark?: (typeof DECIMAL_MARKS)[number];
  /** For PDF; `a4` by default. */
  readonly paper?: (typeof PAPER_SIZES)[number];
  /** For code: the stem of the file that it goes to, where that is not the suggested one. */
  readonly name?: string;
}

/** An export or import that cannot be done. The message is fit to show. */
export class ExportError extends Error {}
