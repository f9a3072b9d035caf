import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const CLI = resolve(import.meta.dirname, "../..", process.env.FORALL_OUT ?? "out", "cli.cjs");

/** The built `forall serve`, on a data folder of its own. */
export class Server {
  readonly data = mkdtempSync(join(tmpdir(), "forall-window-"));
  /** With its token. Both the port and the token change at each start. */
  url = "";
  #process: ChildProcess | undefined;

  async start() {
    const child = spawn(process.execPath, [CLI, "serve", "--no-open", "--port", "0", "--data", this.data]);
    this.#process = child;
    this.url = await new Promise<string>((found, failed) => {
      let output = "";
      const read = (piece: Buffer) => {
        output += piece;
        const url = /(http:\/\/\S+)\s/.exec(output);
        if (url) found(url[1]);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("close", () => failed(new Error(`The server stopped before it gave its address:\n${output}`)));
    });
  }

  async stop(signal: NodeJS.Signals = "SIGTERM") {
    const child = this.#process;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, "exit");
  }

  async remove() {
    await this.stop("SIGKILL");
    rmSync(this.data, { recursive: true, force: true });
  }
}
