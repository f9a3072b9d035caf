/** Forall as a library. It needs no database, worker or file, and runs on Node 20 too. */
import type { OptionOverrides } from "../../../solver/model/options.ts";
import type { Result, SolveRequest } from "../../../solver/result.ts";
import { solve as solveRequest } from "../../../solver/solve.ts";

export { InputError } from "../../../solver/language/errors.ts";
export { SettingError } from "../../../solver/model/options.ts";
export type { Result };

/** The method, values for `param`s, a starting point, the text or bytes of data files, and any option by its name. */
export type SolveOptions = Pick<SolveRequest, "method" | "parameters" | "start"> & {
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
} & OptionOverrides;

/**
 * Solves the problem that `text` states in the `.sip` language, and proves the answer feasible. It blocks until it is
 * done. A problem with no solution is a status of the result, and only bad input throws: an `InputError` for a fault
 * in the text, a `SettingError` for one in the options.
 */
export function solve(text: string, { method, parameters, start, files, ...rest }: SolveOptions = {}): Result {
  if (typeof text !== "string")
    throw new TypeError('The problem must be a string. Read a file with the encoding "utf8".');
  if (
    Object.values(files ?? {}).some((content) => typeof content !== "string" && !ArrayBuffer.isView(content)) ||
    typeof files === "string"
  )
    throw new TypeError(
      '"files" must give the text or the bytes of each file, as in { "readings.csv": readFileSync(path) }.',
    );
  const options = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  return solveRequest({ text, method, parameters, start, files, options });
}
