import { type Command, Option } from "commander";
import { describeRange, METHOD_NAMES, OPTIONS } from "../../../solver/model/options.ts";
import { repeated, withRunning, withSettings } from "./flags.ts";

function listOptions(): string {
  const lines = Object.entries(OPTIONS).map(
    ([name, option]) => `  ${name} (${describeRange(option)}; default ${option.default})\n      ${option.help}`,
  );
  return `\nNames for --option:\n${lines.join("\n")}`;
}

export function declareSolve(program: Command): Command {
  const solve = program
    .command("solve")
    .description("solve each file, and prove the answer feasible")
    .argument("<file...>", ".sip files; - is standard input")
    .addOption(new Option("--method <name>", "the method").choices(METHOD_NAMES).default("auto"))
    .option("--start <name=value>", "a variable's starting value, such as x=[1,2]; may be repeated", repeated)
    .addHelpText("after", listOptions);
  return withRunning(withSettings(solve));
}
