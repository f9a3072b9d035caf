/** A booktabs table with a row a run, to be `\input` into a paper. */
import { assuranceOf } from "../../../solver/views/report/certificate.ts";
import type { AxisValue, Run } from "../../../db/records.ts";
import { formatNumber, formatOutward, formatResidual, formatTensor } from "../../../solver/numeric/format.ts";
import { settingName, settingsOf, VaryingSettings } from "../run-settings.ts";
import { withPauses, type ExportSource } from "../source.ts";
import { escapeLatex } from "./escape.ts";

interface Column {
  readonly heading: string;
  readonly align: "l" | "r";
  readonly cell: (run: Run) => string;
}

/** More do not fit a page, and a float cannot break. */
const MOST_FLOATING_ROWS = 40;
const NONE = "--";

function math(value: number | null, format: (value: number) => string = formatNumber): string {
  if (value === null) return NONE;
  return `$${format(value)
    .replace(/e(-?\d+)/, " \\times 10^{$1}")
    .replace(/^(-?)1 \\times /, "$1")}$`;
}

function settingCell(value: AxisValue | undefined): string {
  if (typeof value === "number") return math(value, (number) => formatNumber(number, 12));
  return value === undefined ? NONE : escapeLatex(Array.isArray(value) ? formatTensor(value) : String(value));
}

function words(heading: string, text: (run: Run) => string | null): Column {
  return { heading, align: "l", cell: (run) => escapeLatex(text(run) ?? "") || NONE };
}

/** The strongest thing that is proved: the status, or else feasibility. */
function provedOf({ status, verdict, certificate }: Run): string | null {
  if (certificate?.verdict === "proved") return assuranceOf(status, "proved");
  return verdict === "proved" ? "feasible" : null;
}

/** With the objective, it encloses the optimum. */
function boundCell({ certificate, sense }: Run): string {
  return math(certificate?.bound ?? null, (bound) => formatOutward(bound, 9, sense === "maximize" ? 1 : -1));
}

const RESULT_COLUMNS: readonly Column[] = [
  words("Status", (run) => run.status),
  words("Proved", provedOf),
  { heading: "Objective", align: "r", cell: (run) => math(run.objective) },
  { heading: "Bound", align: "r", cell: boundCell },
  { heading: "$\\max g$", align: "r", cell: (run) => math(run.worst, formatResidual) },
  { heading: "Iter.", align: "r", cell: (run) => math(run.iterationCount) },
  { heading: "Time (ms)", align: "r", cell: (run) => math(run.totalMs, (ms) => ms.toFixed(ms < 100 ? 1 : 0)) },
];

/** A page is narrow: what all the runs share goes in the caption, and takes no column. */
async function planTable(source: ExportSource): Promise<{ columns: Column[]; caption: string }> {
  const [problems, methods, names] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const varying = new VaryingSettings();
  for await (const run of withPauses(source.runs())) {
    problems.add(run.problem);
    methods.add(run.method);
    names.add(run.name);
    varying.add(run);
  }
  names.delete("");
  const settings = [...varying.keys].map((key): Column => ({
    heading: escapeLatex(settingName(key)),
    align: "r",
    cell: (run) => settingCell(settingsOf(run).get(key)),
  }));
  const columns = [
    ...(problems.size > 1 ? [words("Problem", (run) => run.problem)] : []),
    ...(names.size > 0 ? [words("Name", (run) => run.name)] : []),
    ...(methods.size > 1 ? [words("Method", (run) => run.method)] : []),
    ...settings,
    ...RESULT_COLUMNS,
  ];
  const only = (word: string, values: Set<string>): string => (values.size === 1 ? ` ${word} ${[...values][0]}` : "");
  return { columns, caption: `Results${only("for", problems)}${only("by the method", methods)}.` };
}

/** The lines before and after the rows. */
function frame(columns: readonly Column[], caption: string, long: boolean): [string[], string[]] {
  const layout = `{@{}${columns.map(({ align }) => align).join("")}@{}}`;
  const head = ["\\toprule", `${columns.map(({ heading }) => heading).join(" & ")} \\\\`, "\\midrule"];
  const title = `\\caption{${escapeLatex(caption)}}`;
  const compact = "\\footnotesize\\setlength{\\tabcolsep}{4pt}";
  if (long) {
    const open = [
      "% Needs \\usepackage{booktabs,longtable}, and a second run of LaTeX to align the columns.",
      `{${compact}`,
      `\\begin{longtable}${layout}`,
      `${title} \\\\`,
    ];
    return [
      [...open, ...head, "\\endfirsthead", ...head, "\\endhead", "\\bottomrule", "\\endfoot"],
      ["\\end{longtable}}"],
    ];
  }
  const open = ["% Needs \\usepackage{booktabs}.", "\\begin{table}[htbp]", `\\centering${compact}`, title];
  return [
    [...open, `\\begin{tabular}${layout}`, ...head],
    ["\\bottomrule", "\\end{tabular}", "\\end{table}"],
  ];
}

export async function* writeLatex(source: ExportSource): AsyncGenerator<Uint8Array> {
  const encode = (lines: string[]): Uint8Array => Buffer.from(`${lines.join("\n")}\n`);
  const { columns, caption } = await planTable(source);
  const [before, after] = frame(columns, caption, source.count > MOST_FLOATING_ROWS);
  yield encode(before);
  for await (const run of withPauses(source.runs())) {
    yield encode([`${columns.map(({ cell }) => cell(run)).join(" & ")} \\\\`]);
  }
  yield encode(after);
}
