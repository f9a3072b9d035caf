import { untrack } from "svelte";
import { MediaQuery } from "svelte/reactivity";
import type { RunFilter } from "../../../main/api/contract.ts";
import { call } from "../../api/client.ts";
import { preferences } from "../../api/preferences.svelte.ts";
import { usualColumns } from "./columns.ts";
import { NEWEST_FIRST, noFilter } from "./filter.ts";
import { Selection } from "./selection.ts";

export const PAGE_SIZE = 50;

const roomy = new MediaQuery("min-width: 1250px");

/** Where the user is in the history. Coming back from a run finds the table as it was, and its filter outlasts the window. */
class Browsing {
  fields = $state({ ...noFilter(), ...preferences.get("history.filter", {}) });
  sort = $state.raw(preferences.get("history.sort", NEWEST_FIRST));
  page = $state(0);
  selection = $state.raw(new Selection());
  /** The run whose row has the keyboard. */
  current = $state<string>();
  /** The library's problem that the history is narrowed to. */
  problemId = $state<string>();
  #listed = "";

  get columns(): readonly string[] {
    return preferences.get("history.columns", usualColumns(roomy.current));
  }

  set columns(ids: readonly string[]) {
    preferences.set("history.columns", ids);
  }

  remember(): void {
    const [fields, sort] = [$state.snapshot(this.fields), this.sort];
    untrack(() => {
      preferences.set("history.filter", { ...fields });
      preferences.set("history.sort", { ...sort });
    });
  }

  /** A selected run can leave the filter by a change of its own, as when it loses its star. No action may reach it then. */
  async dropHidden(filter: RunFilter): Promise<void> {
    const selected = this.selection.ids;
    if (selected.length === 0) return;
    const shown = new Set(await call("runs.ids", { filter }));
    const hidden = selected.filter((id) => !shown.has(id));
    if (hidden.length > 0) this.selection = this.selection.with(hidden, false);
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
