/** Functions that statements may call. Released migrations call them too, so each keeps its name and arguments. */
import { listSettings } from "../solver/views/experiments/setting-list.ts";
import { fold } from "./texts.ts";

export const SQL_FUNCTIONS: Record<string, (...values: string[]) => string | null> = {
  fold: (text) => fold(text),
  /** The column `settings`, from three pieces of JSON. One damaged run must not stop a migration. */
  list_settings(request, usedOptions, varied) {
    try {
      const { parameters = {}, options = {}, start, method } = JSON.parse(request);
      return JSON.stringify(
        listSettings(
          { parameters, options: JSON.parse(usedOptions) ?? options, start, method },
          JSON.parse(varied) ?? [],
        ),
      );
    } catch {
      return "[]";
    }
  },
};
