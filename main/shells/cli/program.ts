/** What all commands share: the global flags, the workers, and the exit status. */
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { resolve } from "node:path";
import { MissingError, StorageError } from "../../../db/errors.ts";
import manifest from "../../../package.json" with { type: "json" };
import { SettingError } from "../../../solver/model/options.ts";
import { ExportError } from "../../export/settings.ts";
import { Pool, type Shortcut } from "../../jobs/pool.ts";
import { JobFailed } from "../../jobs/protocol.ts";
import { DataShelf } from "../../workbench/data.ts";
import { defaultDataFolder, workerFile } from "../../workbench/places.ts";
import { type Context, EXIT, Refusal } from "./context.ts";
import { warn } from "./terminal.ts";

type Handler<Arguments extends unknown[]> = (context: Context, ...values: Arguments) => number | Promise<number>;
/** Makes a command's action from a way to load its handler. */
export type Bind = <Arguments extends unknown[]>(
  load: () => Promise<Handler<Arguments>>,
) => (...values: Arguments) => Promise<void>;
type AddCommands = (program: Command, bind: Bind) => void;

function folder(text: string): string {
  if (text === "") throw new InvalidArgumentError("It must name a folder.");
  return text;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.solved : EXIT.refused;
  const expected = [Refusal, SettingError, ExportError, MissingError, StorageError, JobFailed];
  if (!expected.some((kind) => error instanceof kind)) throw error;
  warn((error as Error).message);
  return error instanceof JobFailed ? EXIT.unsolved : EXIT.refused;
}

/** Returns the exit status. */
async function perform(
  commands: readonly AddCommands[],
  given: Omit<Context, "shelf" | "dataFolder">,
): Promise<number> {
  const base = { ...given, shelf: new DataShelf() };
  base.pool.readData = (hash) => base.shelf.read(hash);
  // As in `forall runs | head`: a reader that has seen enough is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    warn(`The output cannot be written: ${error.message}`);
    process.once("exit", () => (process.exitCode = EXIT.refused));
  });
  const program = new Command("forall")
    .description(manifest.description)
    .version(manifest.version)
    .option("--data <folder>", `where the history is kept (default: ${defaultDataFolder()})`, folder)
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  let status: number = EXIT.solved;
  const bind: Bind =
    (load) =>
    async (...values) => {
      const dataFolder = resolve(program.opts<{ data?: string }>().data ?? defaultDataFolder());
      status = await (await load())({ ...base, dataFolder }, ...values);
    };
  for (const add of commands) add(program, bind);
  return program.parseAsync(process.argv.slice(2), { from: "user" }).then(() => status, report);
}

/** Does what this process's arguments say. */
export async function runProgram(commands: readonly AddCommands[], shortcut?: Shortcut): Promise<void> {
  const resources = import.meta.dirname;
  const pool = new Pool({ file: workerFile(resources) }, 1);
  // The worker takes longest to start, and can load while this thread does.
  if (["sweep", "verify", "paper"].includes(process.argv[2])) pool.warm();
  try {
    process.exitCode = await perform(commands, { resources, pool, shortcut });
  } finally {
    // Ending by itself, rather than by `process.exit`, the process first writes all that it has printed.
    await pool.close();
  }
}
