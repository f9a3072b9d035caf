export const VIEWS = ["workbench", "gallery", "history", "sweeps", "compare"] as const;
export type View = (typeof VIEWS)[number];

/** A place in the window. It lives in the address, so Back, Forward and a reload work. */
export interface Route {
  readonly view: View;
  /** The problem, run or sweep that is open in the view. */
  readonly id?: string;
  /** The runs being compared. */
  readonly runs?: readonly string[];
  /** The problem that the history is narrowed to, or that a new sweep is about. */
  readonly problem?: string;
}

export function formatRoute({ view, id, runs = [], problem }: Route): string {
  const query = new URLSearchParams();
  if (id !== undefined) query.set("id", id);
  if (problem !== undefined) query.set("problem", problem);
  for (const run of runs) query.append("run", run);
  return `#${view}${query.size > 0 ? `?${query}` : ""}`;
}

/** An address that names no view leads to the workbench. */
export function parseRoute(hash: string): Route {
  const [name, search] = hash.replace(/^#/, "").split("?");
  const query = new URLSearchParams(search);
  return {
    view: VIEWS.find((view) => view === name) ?? "workbench",
    id: query.get("id") ?? undefined,
    problem: query.get("problem") ?? undefined,
    runs: query.has("run") ? query.getAll("run") : undefined,
  };
}
