import { preferences } from "../../api/preferences.svelte.ts";
import { USUAL_COLUMNS } from "./columns.ts";
import { NEWEST_FIRST, noFilter } from "./filter.ts";
import { Selection } from "./selection.ts";

export const PAGE_SIZE = 50;

/** Where the user is in the history. It outlasts the screen, so coming back from a run finds the table as it was. */
class Browsing {
  fields = $state(noFilter());
  sort = $state.raw(NEWEST_FIRST);
  page = $state(0);
  selection = $state.raw(new Selection());
  /** The run whose row has the keyboard. */
  current = $state<string>();
  /** The library's problem that the history is narrowed to. */
  problemId = $state<string>();
  #listed = "";

  get columns(): readonly string[] {
    return preferences.get("history.columns", USUAL_COLUMNS);
  }

  set columns(ids: readonly string[]) {
    preferences.set("history.columns", ids);
  }

  /** Another filter starts at the top with nothing selected, so that no action reaches runs which it hides. */
  follow(filterKey: string): void {
    if (filterKey === this.#listed) return;
    this.#listed = filterKey;
    this.page = 0;
    this.selection = new Selection();
  }
}

export const browsing = new Browsing();
