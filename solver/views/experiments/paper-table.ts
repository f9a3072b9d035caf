import { PAPER_EXAMPLES, type PaperExample } from "../report/paper.ts";

interface PaperRun {
  /** The example's file, less `.sip`. */
  readonly problem: string;
  readonly objective: number | null;
}

export interface Reproduction<Run> {
  readonly example: PaperExample;
  /** How far the paper's printed objective lies from the true optimum. */
  readonly printedError: number;
  readonly runs: readonly { readonly run: Run; readonly error: number | null }[];
}

/** Each of the paper's examples with our runs of it, and every objective's distance from the true optimum. */
export function besidePaper<Run extends PaperRun>(runs: readonly Run[]): Reproduction<Run>[] {
  return PAPER_EXAMPLES.map((example) => ({
    example,
    printedError: Math.abs(example.objective - example.optimum),
    runs: runs
      .filter((run) => `${run.problem}.sip` === example.file)
      .map((run) => ({ run, error: run.objective === null ? null : Math.abs(run.objective - example.optimum) })),
  }));
}
