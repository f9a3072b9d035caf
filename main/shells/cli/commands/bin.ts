import { Store } from "../../../../db/store.ts";
import { type Context, EXIT, Refusal } from "../context.ts";
import { withHistory } from "../stored.ts";
import { print, printJson, warn } from "../terminal.ts";
import { localTime, printTable } from "./history.ts";

export function listBin({ dataFolder }: Context, { json }: { json?: boolean }): Promise<number> {
  return withHistory(dataFolder, ({ bin }) => {
    const entries = bin.list();
    const rows = entries.map(({ id, kind, deletedAt, keptUntil, runs, name }) => [
      id.slice(0, 8),
      kind,
      localTime(deletedAt),
      localTime(keptUntil),
      String(runs),
      name.replace(/\s+/g, " "),
    ]);
    if (json) entries.forEach((entry) => printJson(entry));
    else if (rows.length === 0) warn("The bin is empty.");
    else printTable(["Entry", "Kind", "Deleted", "Kept until", "Runs", "Name"], rows);
    return EXIT.solved;
  });
}

export function restore({ dataFolder }: Context, prefixes: readonly string[]): number {
  const store = Store.open(dataFolder);
  try {
    const entries = store.bin.list();
    const chosen = prefixes.map((prefix) => {
      const found = entries.filter(({ id }) => prefix !== "" && id.startsWith(prefix));
      if (found.length === 1) return found[0];
      throw new Refusal(
        `${found.length === 0 ? "No" : "More than one"} entry has the id "${prefix}". "forall bin" lists them.`,
      );
    });
    for (const entry of chosen) {
      store.bin.restore(entry);
      print(`Restored the ${entry.kind}: ${entry.name}`);
    }
    return EXIT.solved;
  } finally {
    store.close();
  }
}
