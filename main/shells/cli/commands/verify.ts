import { deadlineMs } from "../../../workbench/execute.ts";
import { type Context, EXIT } from "../context.ts";
import { blame, loadFiles } from "../files.ts";
import { readLongDecimals, readNamedVariables, readSettings, readSwaps, type SettingFlags } from "../settings.ts";
import { summariseVerification } from "../summary.ts";
import { print, printJson, withProgress } from "../terminal.ts";

interface Flags extends SettingFlags {
  readonly at: readonly string[];
  readonly json?: boolean;
}

export async function verify(context: Context, path: string, flags: Flags): Promise<number> {
  const settings = readSettings(flags);
  const at = readNamedVariables("--at", flags.at);
  const [{ name, text, data, reading }] = await loadFiles(context, [path], settings, readSwaps(flags));
  const digits = settings.options.digits ?? reading.options.digits ?? 0;
  const job = context.pool.run(
    "verify",
    { text, ...settings, data, at: { ...at, ...readLongDecimals(flags.at, digits > 0) } as typeof at },
    { deadlineMs: deadlineMs(reading.options, settings.options) },
  );
  const result = await withProgress(() => "Proving", job).catch((error: unknown) => {
    throw blame(path, text, error);
  });
  if (flags.json) printJson({ problem: name, ...result });
  else print(summariseVerification(name, result));
  return result.feasibility.verdict === "proved" ? EXIT.solved : EXIT.unsolved;
}
