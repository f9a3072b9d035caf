import type { Sweep, SweepRow } from "../../../main/api/contract.ts";
import { withoutSuperseded } from "../../../solver/views/experiments/sweep-table.ts";
import { formatCount } from "../../../solver/numeric/format.ts";
import { call } from "../../api/client.ts";
import { navigation } from "../../frame/navigation.svelte.ts";
import { attempt, toasts } from "../../ui/toasts.svelte.ts";
import { draft } from "./draft.svelte.ts";
import { formOf } from "./form.ts";

export async function reproducePaper(): Promise<void> {
  await attempt(async () => navigation.go({ view: "sweeps", id: (await call("sweeps.paper", {})).id }));
}

export function copySweep({ plan }: Sweep): void {
  draft.form = formOf(plan);
  navigation.go({ view: "sweeps" });
}

export async function deleteSweep({ id, finished }: Sweep): Promise<void> {
  await attempt(async () => {
    await call("sweeps.delete", { id });
    navigation.go({ view: "sweeps" }, { replace: true });
    toasts.show(`Deleted the sweep and its ${formatCount(finished, "run")}.`, async () => {
      await call("sweeps.restore", { id });
      navigation.go({ view: "sweeps", id });
    });
  });
}

/** All of a sweep's rows, which come in pages. */
export async function loadRows(id: string): Promise<SweepRow[]> {
  let rows: SweepRow[] = [];
  for (;;) {
    const page = await call("sweeps.rows", { id, offset: rows.length });
    rows = rows.concat(page.rows);
    if (page.rows.length === 0 || rows.length >= page.total) return withoutSuperseded(rows);
  }
}
