import { afterEach, describe, expect, it, vi } from "vitest";
import { choose, exportRequest, USUAL_CHOICES } from "../../../renderer/experiments/export/request.ts";
import { COLUMNS, fitColumns, usualColumns } from "../../../renderer/experiments/history/columns.ts";
import { NEWEST_FIRST, nextSort, noFilter, toRunFilter } from "../../../renderer/experiments/history/filter.ts";
import { RowKeys } from "../../../renderer/experiments/history/row-keys.ts";
import { Selection } from "../../../renderer/experiments/history/selection.ts";

afterEach(() => vi.unstubAllEnvs());

describe("the history's filter", () => {
  it("holds only what narrows", () => {
    expect(toRunFilter({ ...noFilter(), search: "  " })).toEqual({});
    expect(toRunFilter({ ...noFilter(), tags: ["a"], starred: true })).toEqual({ tags: ["a"], starred: true });
  });

  it("covers whole local days, also the one on which the clocks change", () => {
    vi.stubEnv("TZ", "Europe/Berlin");
    expect(toRunFilter({ ...noFilter(), firstDay: "2026-03-29", lastDay: "2026-03-29" })).toEqual({
      since: "2026-03-28T23:00:00.000Z",
      until: "2026-03-29T22:00:00.000Z",
    });
  });

  it("sorts a new column upward, dates newest first, and turns round on a second click", () => {
    const byTime = nextSort(NEWEST_FIRST, "totalMs");
    expect(byTime).toEqual({ key: "totalMs", descending: false });
    expect(nextSort(byTime, "totalMs").descending).toBe(true);
    expect(nextSort(byTime, "startedAt")).toEqual(NEWEST_FIRST);
  });
});

it("fits the usual columns into the smallest window, and gives spare room to the words that need it", () => {
  const columns = COLUMNS.filter(({ id }) => usualColumns(false).includes(id));
  const runs = [{ problem: "p", name: "a rather long name", overrides: {}, sweep: null, tags: [] }];
  const { total, widths } = fitColumns(columns, runs, 980);
  expect(total).toBe(980);
  expect(columns.filter(({ width }, i) => widths[i + 1] > width).map(({ id }) => id)).toEqual(["name"]);
  expect(fitColumns(COLUMNS, [], 980).total).toBeGreaterThan(980);
});

describe("a selection", () => {
  const rows = [..."abcde"];

  it("keeps the order of choosing", () => {
    expect(new Selection().toggle("c").toggle("a").toggle("b").toggle("a").ids).toEqual(["c", "b"]);
  });

  it("selects and clears ranges from the last click, in either direction", () => {
    const wide = new Selection().toggle("e").toggle("b", rows);
    expect(wide.ids.toSorted()).toEqual([..."bcde"]);
    expect(wide.toggle("d", rows).ids).toEqual(["e"]);
  });

  it("takes one run where the last click was on another page", () => {
    expect(new Selection().toggle("z").toggle("c", rows).ids).toEqual(["z", "c"]);
  });
});

describe("an export's request", () => {
  it("never has a comma as both separator and decimal mark", () => {
    const german = choose(USUAL_CHOICES, { decimalMark: "," });
    expect(german).toMatchObject({ separator: ";", decimalMark: "," });
    expect(choose(german, { separator: "," })).toEqual(USUAL_CHOICES);
  });

  it("names runs or a filter, with the settings of its own format only", () => {
    expect(exportRequest(["a"], { ...USUAL_CHOICES, format: "pdf" })).toEqual({
      format: "pdf",
      runIds: ["a"],
      paper: "a4",
    });
    const filter = { starred: true };
    expect(exportRequest({ filter, count: 3 }, { ...USUAL_CHOICES, format: "latex" })).toEqual({
      format: "latex",
      filter,
    });
  });
});

describe("the keys of the table's rows", () => {
  it("stay with their runs, and pass from runs that went to runs that came", () => {
    const keys = new RowKeys();
    const [a, b, c] = keys.assign(["a", "b", "c"], undefined);
    expect(keys.assign(["d", "a", "b"], undefined)).toEqual([c, a, b]);
    expect(keys.assign(["e", "f", "g"], undefined)).toEqual([c, a, b]);
  });

  it("never give the row that has the keyboard to another run", () => {
    const keys = new RowKeys();
    const [, focused] = keys.assign(["a", "b"], undefined);
    const next = keys.assign(["c", "d", "e"], "b");
    expect(next).not.toContain(focused);
    expect(new Set(next).size).toBe(3);
  });
});
