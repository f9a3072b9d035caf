import { once } from "node:events";
import { openApp } from "../../../api/app.ts";
import { openBrowser } from "../../browser/open.ts";
import { startServer } from "../../browser/server.ts";
import { type Context, EXIT, stopSignal } from "../context.ts";
import { print, warn } from "../terminal.ts";

interface Flags {
  readonly port?: number;
  readonly jobs: number;
  readonly open: boolean;
}

export async function serve({ resources, dataFolder }: Context, { port = 0, jobs, open }: Flags): Promise<number> {
  const stopped = once(stopSignal(), "abort");
  const app = openApp({ resources, dataFolder, workers: jobs });
  try {
    const server = await startServer(app.fetch, port);
    const fault = app.storageFault();
    if (fault !== null) warn(fault);
    print(server.url);
    if (process.stderr.isTTY) warn("Forall is running at that address. Ctrl+C stops it.");
    if (open) openBrowser(server.url);
    await stopped;
    await server.close();
    return EXIT.solved;
  } finally {
    await app.close();
  }
}
