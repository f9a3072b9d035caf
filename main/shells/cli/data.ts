/** The data files of a problem file. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { dataSourcesOf } from "../../../solver/language/data/sources.ts";
import { LIMITS } from "../../../solver/language/limits.ts";
import type { DataReference } from "../../../solver/model/data.ts";
import { SettingError } from "../../../solver/model/options.ts";
import { TextError } from "../../jobs/protocol.ts";
import { checkDataSize, type DataShelf } from "../../workbench/data.ts";
import { describeCause, readAtMost } from "./reading.ts";

/**
 * Reads what the text's `data` statements name, from beside the problem. A file in `swaps` takes the place of one; it is
 * sought from the working folder, as any argument is, and then beside the problem.
 */
export function loadData(
  path: string,
  text: string,
  swaps: ReadonlyMap<string, string>,
  shelf: DataShelf,
): DataReference[] | undefined {
  const sources = dataSourcesOf(text);
  const stray = [...swaps].find(([name]) => !sources.some((source) => source.name === name));
  if (stray !== undefined)
    throw new SettingError(
      `--set ${stray[0]}: "${stray[1]}" is not a number, and the problem has no "data ${stray[0]}" to read it as a file.`,
    );
  const data = sources.map(({ name, path: written, ...place }) => {
    const file = swaps.get(name) ?? written;
    const beside = [file, file.replaceAll("\\", "/")].map((each) => resolve(dirname(path), each));
    const location =
      [...(swaps.has(name) ? [file] : []), ...beside].find(existsSync) ?? (swaps.has(name) ? resolve(file) : beside[0]);
    try {
      const bytes = readAtMost(location, LIMITS.dataBytes + 1);
      checkDataSize(bytes.length);
      return { name, file, hash: shelf.hold(bytes) };
    } catch (error) {
      const cause = error instanceof SettingError ? error.message : describeCause(error);
      throw cause === null ? error : new TextError([{ ...place, message: `${location}: ${cause}` }]);
    }
  });
  return data.length > 0 ? data : undefined;
}
