import type { Run } from "../../../../db/records.ts";
import { formatDuration, formatNumber, formatResidual, MISSING } from "../../../../solver/numeric/format.ts";
import { PAPER_EXAMPLES } from "../../../../solver/views/report/paper.ts";
import { paperSweep } from "../../../workbench/gallery.ts";
import { describePlan, planSweep, readProblems } from "../../../workbench/sweeps/plan.ts";
import type { Context } from "../context.ts";
import type { RunningFlags } from "../flags.ts";
import { runSweep } from "../sweeping.ts";
import { rowPrinter } from "../table.ts";

const COLUMNS = [
  { heading: "Example", width: 7 },
  { heading: "Method", width: 9 },
  { heading: "Status", width: 9 },
  { heading: "Objective", numeric: true, width: 12 },
  { heading: "From optimum", numeric: true, width: 12 },
  { heading: "Time", numeric: true, width: 11 },
];

/** Each example's printed result, and then ours by each method. */
function comparisonPrinter(): (run: Run) => void {
  const printCells = rowPrinter(COLUMNS);
  let current: string | null = null;
  return (run) => {
    const printed = PAPER_EXAMPLES.find(({ file }) => file === `${run.problem}.sip`);
    if (printed === undefined) return;
    const printRow = (labels: readonly string[], objective: number | null, milliseconds: number | null): void => {
      const distance = objective === null ? MISSING : formatResidual(Math.abs(objective - printed.optimum));
      printCells([...labels, formatNumber(objective), distance, formatDuration(milliseconds)]);
    };
    if (current !== run.problem)
      printRow([printed.example, "the paper", "printed"], printed.objective, 1000 * printed.seconds);
    current = run.problem;
    printRow(["", run.method, run.status], run.objective, run.totalMs);
  };
}

export async function paper(context: Context, flags: RunningFlags): Promise<number> {
  const request = paperSweep(context.resources);
  const plan = planSweep(request);
  const draft = { name: request.name ?? describePlan(plan), kind: "paper", plan } as const;
  return runSweep(
    context,
    { draft, readings: await readProblems(context.pool, plan), printRow: comparisonPrinter() },
    flags,
  );
}
