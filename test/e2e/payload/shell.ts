import { expect, type Page } from "@playwright/test";
import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

/** The packaged shell under the stand-in for Electron, with a browser's page as its window. */
export class Shell {
  /** The latest of each kind that the stand-in has reported. */
  readonly seen: Record<string, unknown> = {};
  readonly ended: Promise<unknown[]>;
  readonly #process: ChildProcess;
  readonly #page: Page;

  constructor(entry: string, folder: string, page: Page, words: readonly string[], env = {}) {
    this.#page = page;
    this.#process = fork(entry, ["--data", join(folder, "data"), ...words], {
      cwd: folder,
      execArgv: ["--no-warnings"],
      env: { ...process.env, STAND_IN_APP_DATA: join(folder, "profiles"), ...env },
    });
    this.ended = once(this.#process, "close");
    this.#process.on("message", async ({ kind, value, id }: { kind: string; value: string; id?: number }) => {
      if (kind === "load") await page.goto(value);
      if (kind === "script") await page.evaluate(value);
      this.seen[kind] = value;
      if (id !== undefined) this.act("answer", id);
    });
  }

  act(...action: unknown[]) {
    this.#process.send(action, () => {});
  }

  async shown() {
    await expect.poll(() => this.seen.load ?? this.seen.error).toMatch(/^http/);
    return this;
  }

  post(name: string, data: object | Buffer = {}) {
    return this.#page.request.post(`${this.seen.load}api/${name}`, { data });
  }

  async close() {
    this.act("close");
    expect(await this.ended).toEqual([0, null]);
    await this.#page.goto("about:blank");
  }

  kill() {
    this.#process.kill("SIGKILL");
  }
}
