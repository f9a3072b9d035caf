/** Running another program as though this process had become it. */
import { spawn, type SpawnOptions } from "node:child_process";
import { isatty } from "node:tty";

export interface Ending {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Shares this process's input and output with the program, and passes signals on until it ends. */
export function runAttached(program: string, args: readonly string[], options: SpawnOptions = {}): Promise<Ending> {
  const child = spawn(program, args, { stdio: "inherit", ...options });
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl+C to both processes, and a second one would mean "stop at once".
    if (signal !== "SIGINT" || !isatty(0)) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise<Ending>((resolve, reject) => {
    child.on("error", reject).on("exit", (status, signal) => resolve({ status, signal }));
  }).finally(() => {
    for (const signal of SIGNALS) process.off(signal, forward);
  });
}

/** Ends this process with the same status, or by the same signal. */
export function endLike({ status, signal }: Ending): void {
  process.exitCode = status ?? 1;
  if (signal !== null) process.kill(process.pid, signal);
}
