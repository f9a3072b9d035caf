import { navigation } from "../../frame/navigation.svelte.ts";
import { toasts } from "../../ui/toasts.svelte.ts";

/** Compared runs are loaded whole, and their ids are in the address. */
const MOST_COMPARED = 500;

export function compareRuns(ids: readonly string[]): void {
  const runs = [...new Set(ids)];
  if (runs.length <= MOST_COMPARED) navigation.go({ view: "compare", runs });
  else
    toasts.fail(
      `The limit of a comparison is ${MOST_COMPARED} runs, and these are ${runs.length}. Choose fewer, or export them.`,
    );
}

/** Goes to the comparison as it was left, with one more run. */
export function addToComparison(id: string): void {
  navigation.show("compare");
  navigation.go({ view: "compare", runs: [...new Set([...(navigation.route.runs ?? []), id])] }, { replace: true });
}
