/** The entry of `commands.cjs`: the commands and their flags. Each command's code is loaded only when it is called. */
import { type Command, Option } from "commander";
import { availableParallelism } from "node:os";
import { METHOD_NAMES } from "../../../solver/model/options.ts";
import { CSV_TABLES, DECIMAL_MARKS, EXPORT_FORMATS, PAPER_SIZES } from "../../export/settings.ts";
import {
  choices,
  JSON_HELP,
  MOST_WORKERS,
  repeated,
  shard,
  wholeNumber,
  withFilters,
  withRunning,
  withSettings,
} from "./flags.ts";
import { type Bind, runProgram } from "./program.ts";
import { declareSolve } from "./solve-flags.ts";

function addSolving(program: Command, bind: Bind): void {
  declareSolve(program).action(bind(async () => (await import("./commands/solve.ts")).solve));

  const sweep = program
    .command("sweep")
    .description("solve for every combination of values; the same command resumes an unfinished sweep")
    .argument("<file...>", ".sip files")
    .option(
      "--vary <name=values>",
      "a param or option over 1,2,5 or 1:0.5:3 or log:1e-3:1e3:7; may be repeated",
      repeated,
    )
    .option("--method <a,b>", `methods among ${METHOD_NAMES.join(", ")}`, choices(METHOD_NAMES))
    .option("--shard <i/n>", "run only part i of n, from 1/n to n/n", shard)
    .option("--name <text>", "the sweep's name in the history")
    .option("--resume", "if this sweep is finished already, do not run it again");
  withRunning(withSettings(sweep)).action(bind(async () => (await import("./commands/sweep.ts")).sweep));

  const paper = program
    .command("paper")
    .description("solve the paper's five examples, and compare with its printed results");
  withRunning(paper).action(bind(async () => (await import("./commands/paper.ts")).paper));

  const verify = program
    .command("verify")
    .description("prove or refute, and diagnose, a point that was found elsewhere")
    .argument("<file>", "a .sip file")
    .requiredOption("--at <name=value>", "a variable's value, such as x=[1,2,3]; once for each variable", repeated)
    .option("--json", "print one JSON object");
  withSettings(verify).action(bind(async () => (await import("./commands/verify.ts")).verify));
}

function addHistory(program: Command, bind: Bind): void {
  const runs = program
    .command("runs")
    .description("list the history, newest first")
    .option("--limit <n>", "at most this many runs", wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .option("--json", JSON_HELP);
  withFilters(runs).action(bind(async () => (await import("./commands/history.ts")).listRuns));

  program
    .command("show")
    .description("print one run whole, with the text that it solved")
    .argument("<run>", "a run's id, or its first few characters")
    .option("--json", "print one JSON object")
    .action(bind(async () => (await import("./commands/history.ts")).showRun));

  program
    .command("annotate")
    .description("give runs a name, a note, tags or a star")
    .argument("<run...>", "runs' ids, or their first few characters")
    .option("--name <text>", "set the name")
    .option("--note <text>", "set the note")
    .option("--tag <tag>", "add a tag; may be repeated", repeated)
    .option("--untag <tag>", "remove a tag; may be repeated", repeated)
    .option("--star", "add the star")
    .option("--no-star", "remove the star")
    .action(bind(async () => (await import("./commands/annotate.ts")).annotate));

  program
    .command("sweeps")
    .description("list the sweeps, and how far each has come")
    .option("--json", JSON_HELP)
    .action(bind(async () => (await import("./commands/history.ts")).listSweeps));

  program
    .command("bin")
    .description("list what was deleted in the last 30 days")
    .option("--json", JSON_HELP)
    .action(bind(async () => (await import("./commands/bin.ts")).listBin));

  program
    .command("restore")
    .description("take problems, runs and sweeps out of the bin")
    .argument("<entry...>", "ids from forall bin, or their first few characters")
    .action(bind(async () => (await import("./commands/bin.ts")).restore));
}

function addFiles(program: Command, bind: Bind): void {
  const exporting = program
    .command("export")
    .description("write runs to a file: those named, those that pass the filters, or all")
    .argument("[run...]", "runs' ids, or their first few characters")
    .addOption(new Option("--format <name>", "by default, from the file's extension").choices(EXPORT_FORMATS))
    .requiredOption("--out <file>", "the file to write; - is standard output")
    .addOption(new Option("--table <name>", "what a CSV has a row for (default: runs)").choices(CSV_TABLES))
    .addOption(new Option("--separator <mark>", "between a CSV's fields").choices([",", ";", "tab"]))
    .addOption(new Option("--decimal-mark <mark>", "in a CSV's numbers").choices(DECIMAL_MARKS))
    .addOption(new Option("--paper <size>", "of a PDF (default: a4)").choices(PAPER_SIZES));
  withFilters(exporting).action(bind(async () => (await import("./commands/export.ts")).exportFile));

  program
    .command("import")
    .description("merge archives into the history; importing one twice adds nothing")
    .argument("<file...>", "archives written by forall export")
    .option("--json", "print one JSON object a file")
    .action(bind(async () => (await import("./commands/import.ts")).importFiles));

  program
    .command("serve")
    .description("open the workbench in a browser, through a server on 127.0.0.1")
    .option("--port <n>", "by default, any that is free", wholeNumber(0, 65_535))
    .option("--jobs <n>", "how many runs to solve at once", wholeNumber(1, MOST_WORKERS), availableParallelism())
    .option("--no-open", "only print the address")
    .action(bind(async () => (await import("./commands/serve.ts")).serve));
}

void runProgram([addSolving, addHistory, addFiles]);
