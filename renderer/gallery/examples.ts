import type { Example } from "../../main/api/contract.ts";
import { call } from "../api/client.ts";

let listed: Promise<Example[]> | undefined;

/** The examples ship with the application, so one answer lasts. */
export function listExamples(): Promise<Example[]> {
  return (listed ??= call("gallery.list", {}).catch((error: unknown) => {
    listed = undefined;
    throw error;
  }));
}

/** The examples that hold every word of the search, by group in the order given. */
export function groupExamples(examples: readonly Example[], search = ""): [group: string, examples: Example[]][] {
  const words = search.toLowerCase().split(/\s+/);
  const found = examples.filter(({ title, group, summary, text }) =>
    words.every((word) => [title, group, summary, text].some((part) => part.toLowerCase().includes(word))),
  );
  return [...Map.groupBy(found, ({ group }) => group)];
}
