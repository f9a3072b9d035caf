import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openApp } from "../../main/api/app.ts";
import type { ApiFailure, CallName, Input, Output, RunOrder } from "../../main/api/contract.ts";
import { EXAMPLE, OUT, problemFile } from "./product.ts";

export const TEXT = readFileSync(EXAMPLE, "utf8");

/** Keeps a worker busy for minutes, unless it is cancelled. */
export const ENDLESS = `${readFileSync(problemFile("oettershagen-6"), "utf8")}\noption starts = 100000\noption timeLimit = 600\n`;

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "forall-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function eventually<Value>(read: () => Value | Promise<Value>) {
  return expect.poll(read, { timeout: 60_000, interval: 20 });
}

/** The API as the window has it, with real workers and a real database. */
export function openTestApp({ dataFolder = temporaryFolder(), resources = OUT, workers = 1 } = {}) {
  const app = openApp({ resources, dataFolder, workers });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= app.close());
  onTestFinished(close);

  const send = (path: string, body: BodyInit) =>
    app.fetch(new Request(`app://forall/api/${path}`, { method: "POST", body }));
  async function call<Name extends CallName>(name: Name, input?: Input<Name>): Promise<Output<Name>> {
    const response = await send(name, JSON.stringify(input ?? {}));
    const answer = await response.json();
    if (!response.ok) throw Object.assign(new Error(), (answer as ApiFailure).error);
    return answer;
  }
  async function ended(id: string) {
    for (;;) {
      const run = await call("runs.wait", { id });
      if (run !== null) return run;
    }
  }
  async function solve(request: Partial<RunOrder["request"]> = {}, filing: Partial<RunOrder> = {}) {
    return ended((await call("runs.start", { problem: "example", ...filing, request: { text: TEXT, ...request } })).id);
  }
  const swept = (id: string) => eventually(async () => (await call("sweeps.get", { id })).state).toBe("finished");
  return { fetch: app.fetch, dataFolder, close, send, call, ended, solve, swept };
}
