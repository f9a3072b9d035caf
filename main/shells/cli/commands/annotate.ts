import { retagged } from "../../../../db/records.ts";
import { Store } from "../../../../db/store.ts";
import { type Context, EXIT, Refusal } from "../context.ts";
import { findRun } from "../stored.ts";

interface Flags {
  readonly name?: string;
  readonly note?: string;
  readonly tag?: readonly string[];
  readonly untag?: readonly string[];
  readonly star?: boolean;
}

export function annotate({ dataFolder }: Context, prefixes: readonly string[], flags: Flags): number {
  if (Object.keys(flags).length === 0) throw new Refusal("Give --name, --note, --tag, --untag, --star or --no-star.");
  const [added, removed] = [flags.tag, flags.untag].map((tags) => tags?.map((tag) => tag.trim()));
  if (added?.includes("")) throw new Refusal("A tag must not be empty.");
  const store = Store.open(dataFolder);
  try {
    store.runs.annotate(
      prefixes.map((prefix) => findRun(store, prefix)),
      (before) => ({
        name: flags.name ?? before.name,
        note: flags.note ?? before.note,
        starred: flags.star ?? before.starred,
        tags: retagged(before.tags, added, removed),
      }),
    );
    return EXIT.solved;
  } finally {
    store.close();
  }
}
