/** Flags that several commands share, and the readers of their values. */
import { type Command, InvalidArgumentError } from "commander";
import { availableParallelism } from "node:os";
import type { RunStatus, Shard } from "../../../db/records.ts";
import { METHOD_NAMES, type MethodName } from "../../../solver/model/options.ts";
import { STATUSES, type Verdict, VERDICTS } from "../../../solver/result.ts";
import { type Assurance, ASSURANCES } from "../../../solver/views/report/certificate.ts";

export const JSON_HELP = "print one JSON object a line";
export const MOST_WORKERS = 1024;

export interface RunningFlags {
  readonly jobs: number;
  readonly json?: boolean;
  readonly save: boolean;
}

export interface FilterFlags {
  readonly problem?: string[];
  readonly method?: MethodName[];
  readonly status?: RunStatus[];
  readonly verdict?: Verdict[];
  readonly certificate?: Assurance[];
  readonly tag?: string[];
  readonly starred?: boolean;
  readonly since?: string;
  readonly until?: string;
  readonly sweep?: string;
  readonly search?: string;
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** Names from a list, separated by commas or given in several flags. */
export function choices(allowed: readonly string[]): (text: string, earlier?: readonly string[]) => string[] {
  return (text, earlier = []) => {
    const names = text.split(",").map((name) => name.trim());
    if (names.every((name) => allowed.includes(name))) return [...earlier, ...names];
    throw new InvalidArgumentError(`Allowed choices are ${allowed.join(", ")}.`);
  };
}

export function shard(text: string): Shard {
  const [number, count] = /^\d{1,6}\/\d{1,6}$/.test(text) ? text.split("/").map(Number) : [0, 0];
  if (number < 1 || number > count) throw new InvalidArgumentError("Write i/n with i from 1 to n, such as 1/4.");
  return { number, count };
}

/** A day alone is the user's own, from its first moment or up to its last. */
function moment(edge: "start" | "end"): (text: string) => string {
  return (text) => {
    const [, day, time] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text) ?? [];
    const date = new Date(`${day}T${time ?? "00:00"}`);
    // `Date` would take 30 February for a day in March.
    if (Number.isNaN(date.getTime()) || !new Date(day).toISOString().startsWith(day)) {
      throw new InvalidArgumentError("Write a date such as 2025-03-31, or a time such as 2025-03-31T14:00.");
    }
    if (edge === "end" && time === undefined) date.setDate(date.getDate() + 1);
    return date.toISOString();
  };
}

export function withRunning(command: Command): Command {
  return command
    .option("--jobs <n>", "how many runs to solve at once", wholeNumber(1, MOST_WORKERS), availableParallelism())
    .option("--json", JSON_HELP)
    .option("--no-save", "keep nothing in the history");
}

export function withSettings(command: Command): Command {
  command
    .option("--set <name=value>", "override a param, such as n=8 or w=[1,2]; may be repeated", repeated)
    .option("--option <name=value>", "set an option, such as spg.eta=5e6; may be repeated", repeated);
  if (command.name() === "verify") return command;
  return command
    .option("--global", "search until the optimum is proved global, or the problem infeasible")
    .option("--starts <n>", "how many starting points to try")
    .option("--seed <n>", "the seed of the further starting points")
    .option("--time-limit <seconds>", "after which a run returns its best point");
}

export function withFilters(command: Command): Command {
  return command
    .optionsGroup("Filters:")
    .option("--problem <name>", "runs of this problem; may be repeated", repeated)
    .option("--method <a,b>", "runs by these methods", choices(METHOD_NAMES))
    .option("--status <a,b>", "runs with these statuses", choices([...STATUSES, "running"]))
    .option("--verdict <a,b>", "runs with these verdicts", choices(VERDICTS))
    .option(
      "--certificate <a,b>",
      `runs whose status is, by its certificate, ${ASSURANCES.join(", ")}`,
      choices(ASSURANCES),
    )
    .option("--tag <tag>", "runs with this tag; may be repeated", repeated)
    .option("--starred", "runs with a star")
    .option("--since <date>", "runs started on this day or later", moment("start"))
    .option("--until <date>", "runs started on this day or earlier", moment("end"))
    .option("--sweep <id>", "runs of this sweep")
    .option(
      "--search <words>",
      "runs with these words in their problem, name, note, tags, settings, method or outcome",
    );
}
