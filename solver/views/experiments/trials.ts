import { OPTION_NAMES, OPTIONS, type OptionName, type OptionOverrides } from "../../model/options.ts";
import type { NamedValues } from "../../result.ts";
import { performanceProfile, type Profile, type Trial } from "./profile.ts";
import { formatLevel } from "./series.ts";
import { compareSettings } from "./setting-differences.ts";

/** What a profile needs of a stored run. `problem` is the problem's name, which need not be unique. */
export interface ProfiledRun extends Omit<Trial, "cost"> {
  readonly textHash: string;
  readonly parameters: NamedValues;
  readonly options: OptionOverrides;
  readonly iterationCount: number | null;
  readonly solveMs: number | null;
}

/** The time is that of solving alone: compiling and the proof are the same work for every method. */
export const COSTS = {
  time: { of: (run: ProfiledRun) => run.solveMs, resolution: 0.1 },
  iterations: { of: (run: ProfiledRun) => run.iterationCount, resolution: 1 },
} as const;

export type CostName = keyof typeof COSTS;

function problemKey({ textHash, parameters }: ProfiledRun): string {
  return JSON.stringify([textHash, Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1))]);
}

/** Labels problems by name, with the parameters that tell them apart and, where one name has several texts, a number. */
function problemLabels(runs: readonly ProfiledRun[]): Map<string, string> {
  const distinct = new Map(runs.map((run) => [problemKey(run), run]));
  const labels = new Map<string, string>();
  for (const [name, namesakes] of Map.groupBy(distinct.values(), (run) => run.problem)) {
    const texts = [...Map.groupBy(namesakes, (run) => run.textHash).values()];
    texts.forEach((group, i) => {
      const title = texts.length > 1 ? `${name} (text ${i + 1})` : name;
      const differing = compareSettings(group).filter((row) => row.kind === "parameter" && row.differs);
      group.forEach((run, j) => {
        const values = differing.map((row) => `${row.name} = ${formatLevel(row.values[j] ?? "default")}`);
        labels.set(problemKey(run), [title, ...values].join(", "));
      });
    });
  }
  return labels;
}

function optionOf(run: ProfiledRun, name: OptionName): number | boolean {
  return run.options[name] ?? OPTIONS[name].default;
}

/** For each method, the options that it was given in more than one way on one problem. Another seed is a repeat. */
function variantOptions(runs: readonly ProfiledRun[]): Map<string, OptionName[]> {
  const entries = Array.from(
    Map.groupBy(runs, (run) => run.method),
    ([method, own]): [string, OptionName[]] => {
      const groups = [...Map.groupBy(own, problemKey).values()];
      const varies = (name: OptionName): boolean =>
        groups.some((group) => group.some((run) => optionOf(run, name) !== optionOf(group[0], name)));
      return [method, OPTION_NAMES.filter((name) => name !== "seed" && varies(name))];
    },
  );
  return new Map(entries);
}

/** The performance profile of stored runs, under readable labels. One method with other options competes by itself. */
export function profileRuns(runs: readonly ProfiledRun[], costName: CostName): Profile {
  const labels = problemLabels(runs);
  const variants = variantOptions(runs);
  const trials = runs.map((run): Trial => {
    const options = (variants.get(run.method) ?? []).map((name) => `${name} = ${formatLevel(optionOf(run, name))}`);
    const method = [run.method, ...options].join(", ");
    return { ...run, problem: problemKey(run), method, cost: COSTS[costName].of(run) };
  });
  const profile = performanceProfile(trials, COSTS[costName].resolution);
  return { ...profile, problems: profile.problems.map((key) => labels.get(key) ?? key) };
}
