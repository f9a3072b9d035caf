/** What reports of many runs have in common: a table of them, a tally and performance profiles. */
import type { Run, RunSummary } from "../../../../db/records.ts";
import { COSTS, profileRuns, type CostName, type ProfiledRun } from "../../../../solver/views/experiments/trials.ts";
import {
  formatCount,
  formatDuration,
  formatNumber,
  formatResidual,
  MISSING,
} from "../../../../solver/numeric/format.ts";
import { ASSURANCE_LABELS, assuranceOf } from "../../../../solver/views/report/certificate.ts";
import { VERDICT_LABELS } from "../../../../solver/views/report/outcome.ts";
import { charts, note, table, type Block, type Chart, type Column } from "../blocks.ts";
import { PALETTE } from "../layout/style.ts";

export const formatTime = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

const assuranceIn = ({ status, certificate }: RunSummary): ReturnType<typeof assuranceOf> =>
  assuranceOf(status, certificate?.verdict);

function certificateOf(run: RunSummary): string {
  const assurance = assuranceIn(run);
  return assurance === null ? MISSING : ASSURANCE_LABELS[assurance];
}

export const RESULT_COLUMNS: readonly Column<RunSummary>[] = [
  { heading: "Status", cell: (run) => run.status },
  { heading: "Certificate", cell: certificateOf },
  { heading: "Point", cell: (run) => (run.verdict === null ? MISSING : VERDICT_LABELS[run.verdict]) },
  { heading: "Objective", numeric: true, cell: (run) => formatNumber(run.objective) },
  { heading: "Gap", numeric: true, cell: (run) => formatResidual(run.certificate?.gap) },
  { heading: "Worst g", numeric: true, cell: (run) => formatResidual(run.worst) },
  { heading: "Iter.", numeric: true, cell: (run) => formatNumber(run.iterationCount) },
  { heading: "Time", numeric: true, cell: (run) => formatDuration(run.totalMs) },
];

export const RESULT_KEY = note(
  "Proved optimal: no feasible point is better by more than the gap. Local optimum: a better one may exist. " +
    "Proved feasible says only that the point satisfies every constraint. " +
    "Worst g is the largest constraint value found. The time covers compiling, solving and the proof.",
);

export type Summary = RunSummary & ProfiledRun & { readonly engine?: string };

/** A run less its text, iterations and diagnosis, of which a long report could not hold all. */
export function summarise({ request, result, ...summary }: Run): Summary {
  return {
    ...summary,
    engine: result?.engine,
    parameters: result?.parameters ?? request.parameters ?? {},
    options: result?.options ?? request.options ?? {},
  };
}

export function tally(runs: readonly RunSummary[]): Block {
  const count = (accepts: (run: RunSummary) => boolean): number => runs.filter(accepts).length;
  const solved = count((run) => run.status === "solved");
  const proved = count((run) => run.status === "solved" && run.verdict === "proved");
  const cells = [
    { label: "Runs", text: formatNumber(runs.length) },
    { label: "Solved", text: formatNumber(solved) },
    { label: "Solved and proved feasible", text: formatNumber(proved) },
    { label: ASSURANCE_LABELS.optimal, text: formatNumber(count((run) => assuranceIn(run) === "optimal")) },
    { label: "Time in all", text: formatDuration(runs.reduce((total, run) => total + (run.totalMs ?? 0), 0)) },
  ];
  return { kind: "banner", tone: proved === runs.length ? "good" : "warn", cells };
}

const MOST_FAILURES = 30;

/** Why runs were not solved, with equal messages gathered. */
export function failures<Row extends RunSummary>(runs: readonly Row[], labelOf: (run: Row) => string): Block[] {
  const groups = [
    ...Map.groupBy(
      runs.filter(({ status }) => status !== "solved"),
      (run) => `${run.status} ${run.message}`,
    ).values(),
  ];
  return [
    ...table(groups.slice(0, MOST_FAILURES), [
      {
        heading: "Run",
        cell: (group) => `${labelOf(group[0])}${group.length > 1 ? ` and ${group.length - 1} more` : ""}`,
      },
      { heading: "Status", cell: ([run]) => run.status },
      { heading: "Why it stopped", cell: ([run]) => run.message },
    ]),
    ...(groups.length > MOST_FAILURES
      ? [note(`The CSV export has ${formatCount(groups.length - MOST_FAILURES, "further message")}.`)]
      : []),
  ];
}

/** Nothing unless a few methods have met on several problems. */
export function profiles(runs: readonly ProfiledRun[]): Block[] {
  const costs = Object.keys(COSTS) as CostName[];
  const all = costs.map((cost) => profileRuns(runs, cost));
  const [{ methods, problems }] = all;
  const contested = problems.filter(
    (_, i) =>
      methods.filter(({ scores: { [i]: score } }) => !("failure" in score) || score.failure !== "not run").length > 1,
  );
  if (contested.length < 2 || methods.length > PALETTE.length) return [];
  const chartOf = ({ methods, reach }: (typeof all)[number], i: number): Chart => ({
    title: `Performance profile over ${formatCount(problems.length, "problem")}`,
    x: {
      label: `Within this factor of the ${costs[i] === "time" ? "least time" : "fewest iterations"}`,
      scale: "log",
      range: [1, reach],
    },
    y: { label: "Share of problems solved", range: [0, 1.04] },
    series: methods.map(({ method, steps }) => ({
      label: method,
      style: "steps",
      x: steps.map(({ ratio }) => ratio),
      y: steps.map(({ share }) => share),
    })),
  });
  return [
    note(
      `Dolan–Moré profiles over ${formatCount(problems.length, "problem")}: higher and further left is better. A run fails ` +
        "where it is not solved, violates a constraint, or has a worse objective than another feasible answer.",
    ),
    ...charts(all.map(chartOf)),
    ...table(methods, [
      { heading: "Method", cell: ({ method }) => method },
      { heading: "Solved", numeric: true, cell: ({ solved }) => `${solved} of ${problems.length}` },
      { heading: "Fastest on", numeric: true, cell: ({ wins }) => String(wins) },
    ]),
  ];
}
