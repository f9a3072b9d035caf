import fc from "fast-check";
import { expect, test } from "vitest";
import { type Run, type RunFilter, SORT_KEYS } from "../../db/records.ts";
import { assuranceOf, ASSURANCES } from "../../solver/views/report/certificate.ts";
import { CERTIFICATE_VERDICTS, STATUSES } from "../../solver/result.ts";
import { openStore, sampleRun } from "./sample.ts";

const PROBLEMS = ["alpha", "Beta", "'; DROP TABLE runs; --", "100%_"];
const TAGS = ["a", "a b", '"a"', "__proto__", 'x","a'];
const DAYS = ["2025-01-01", "2025-01-02", "2025-01-03"].map((day) => `${day}T00:00:00.000Z`);

const runs = fc
  .sample(
    fc.record({
      problem: fc.constantFrom(...PROBLEMS),
      method: fc.constantFrom("auto", "spg", "grid"),
      status: fc.constantFrom("solved", "stalled", "error"),
      verdict: fc.constantFrom("proved", "violated", null),
      objective: fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)),
      name: fc.constantFrom("", "Übung", "zeta"),
      tags: fc.subarray(TAGS),
      starred: fc.boolean(),
      startedAt: fc.constantFrom(...DAYS),
    }),
    { seed: 1, numRuns: 150 },
  )
  .map((fields) => sampleRun(fields));

function filledStore() {
  const store = openStore();
  for (const run of runs) store.runs.save(run);
  return store;
}

function passes(run: Run, filter: RunFilter) {
  const among = <Value>(values: readonly Value[] | undefined, value: Value) =>
    !values?.length || values.includes(value);
  const words = [run.problem, run.name, ...run.tags, run.method, run.status, run.verdict].join(" ").toLowerCase();
  return (
    among(filter.problems, run.problem) &&
    among(filter.methods, run.method) &&
    among(filter.statuses, run.status) &&
    among(filter.verdicts, run.verdict) &&
    (filter.tags ?? []).every((tag) => run.tags.includes(tag)) &&
    (filter.starred ?? run.starred) === run.starred &&
    run.startedAt >= (filter.since ?? "") &&
    run.startedAt < (filter.until ?? "9") &&
    (filter.search ?? "").split(" ").every((word) => words.includes(word.toLowerCase()))
  );
}

test("every filter agrees with a plain scan", () => {
  const { history } = filledStore();
  const filters = fc.record(
    {
      problems: fc.subarray(PROBLEMS),
      methods: fc.subarray(["auto", "spg"] as const),
      statuses: fc.subarray(["solved", "error"] as const),
      verdicts: fc.subarray(["proved", "violated"] as const),
      tags: fc.subarray(TAGS, { maxLength: 1 }),
      starred: fc.boolean(),
      since: fc.constantFrom(...DAYS),
      until: fc.constantFrom(...DAYS),
      search: fc.constantFrom("üBUNG", "%", "beta spg", "drop", ""),
    },
    { requiredKeys: [] },
  );
  const oneAtATime = filters
    .chain((filter) => fc.subarray(Object.entries(filter), { maxLength: Math.min(3, Object.keys(filter).length) }))
    .map(Object.fromEntries);
  fc.assert(
    fc.property(oneAtATime, (filter) => {
      const expected = runs.filter((run) => passes(run, filter)).map(({ id }) => id);
      expect(history.ids({ filter }).sort()).toEqual(expected.sort());
      expect(history.count(filter)).toBe(expected.length);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("pages of any order hold each run once", () => {
  const { history } = filledStore();
  for (const key of SORT_KEYS) {
    const pages = [0, 60, 120].flatMap((offset) =>
      history.page({ sort: { key, descending: true }, offset, limit: 60 }),
    );
    expect(new Set(pages.map(({ id }) => id)).size).toBe(runs.length);
  }
});

test.each([false, true])("numbers keep every bit and nulls sort last (descending: %s)", (descending) => {
  const numbers = runs.flatMap(({ objective }) => objective ?? []).sort((a, b) => (descending ? b - a : a - b));
  const sorted = filledStore().history.page({ sort: { key: "objective", descending } });
  expect(sorted.map(({ objective }) => objective)).toEqual([
    ...numbers,
    ...Array(runs.length - numbers.length).fill(null),
  ]);
});

test("deleted runs leave the history and its facets, and come back whole", () => {
  const store = filledStore();
  expect(store.history.facets().tags.toSorted()).toEqual(TAGS.toSorted());
  const ids = store.history.ids({ filter: { problems: ["alpha"] } });
  store.runs.delete(ids);
  expect(store.history.count()).toBe(runs.length - ids.length);
  expect(store.history.facets().problems).not.toContain("alpha");
  store.runs.restore(ids);
  expect(store.history.count()).toBe(runs.length);
  for (const run of runs) expect(store.runs.get(run.id)).toEqual(run);
});

test("the end of a run keeps what the user wrote while it ran", () => {
  const store = openStore();
  const run = sampleRun({ status: "running" });
  store.runs.save(run);
  store.runs.annotate([run.id], () => ({ note: "promising" }));
  store.runs.save({ ...run, status: "stalled" });
  expect(store.history.page({ filter: { search: "promising" } })).toMatchObject([
    { status: "stalled", note: "promising" },
  ]);
});

test("runs are filtered by what their certificates prove, as the reports word it", () => {
  const { runs: table, history } = openStore();
  const certified = STATUSES.flatMap((status) =>
    [undefined, ...CERTIFICATE_VERDICTS].map((verdict) => {
      const result = { options: {}, iterations: [], certificate: verdict && { verdict, bound: 1, gap: 0.5 } };
      const run = sampleRun({ status, result } as Partial<Run>);
      table.save(run);
      return { id: run.id, assurance: assuranceOf(status, verdict) };
    }),
  );
  for (const assurance of ASSURANCES) {
    const expected = certified.filter((run) => run.assurance === assurance).map(({ id }) => id);
    expect(history.ids({ filter: { assurances: [assurance] } }).sort()).toEqual(expected.sort());
  }
  expect(history.page({ filter: { search: "proved optimal" } })).toMatchObject([
    { status: "solved", certificate: { verdict: "proved", bound: 1, gap: 0.5 } },
  ]);
});

test("an objective is found by its first digits, cut or rounded", () => {
  const { runs: table, history } = openStore();
  for (const objective of [0.194466, -0.194466, 2.5e-9]) table.save(sampleRun({ objective }));
  const found = (search: string) => history.page({ filter: { search } }).map((run) => run.objective);
  expect(["0.1944", "0.1945", "-0.19", "2.5e-9", "0.1946"].map(found)).toEqual([
    [0.194466],
    [0.194466],
    [-0.194466],
    [2.5e-9],
    [],
  ]);
});
