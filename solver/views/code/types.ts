/** What can be asked of the writer of code. This file loads nothing. */
import type { Result, SolveRequest } from "../../result.ts";

export const CODE_LANGUAGES = ["c", "python", "matlab", "javascript", "rust"] as const;
export type CodeLanguage = (typeof CODE_LANGUAGES)[number];

export interface CodeRequest extends Pick<SolveRequest, "text" | "parameters" | "files"> {
  readonly language: CodeLanguage;
  readonly result: Result;
  /** The problem's name, and what wrote the file, for its header. */
  readonly title: string;
  readonly origin: string;
  /** The file's name without its extension. MATLAB's function is called after it. */
  readonly name: string;
}
