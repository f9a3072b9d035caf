import type { UtilityProcess } from "electron";
import { Bridge, type Message } from "./bridge.ts";

export type ToCore = Message | "close";
/** The first message tells whether the core could start. */
export type FromCore = Message | { readonly fault: string | null };

/** Long enough to cancel what is under way and store it. A core that takes longer has hung. */
const CLOSING_MS = 15_000;

/** The core as the main process sees it. If it crashes, the next request starts another. */
export class CoreProcess {
  readonly #fork: () => UtilityProcess;
  #running: { readonly child: UtilityProcess; readonly ready: Promise<Bridge> } | null = null;
  #closed = false;

  constructor(fork: () => UtilityProcess) {
    this.#fork = fork;
  }

  start(): Promise<Bridge> {
    if (this.#closed) return Promise.reject(new Error("Forall is closing."));
    if (this.#running) return this.#running.ready;
    const child = this.#fork();
    const bridge = new Bridge((message) => child.postMessage(message));
    const { promise: ready, resolve, reject } = Promise.withResolvers<Bridge>();
    child.on("message", (message: FromCore) => {
      if (!("fault" in message)) return bridge.receive(message);
      if (message.fault === null) return resolve(bridge);
      reject(new Error(message.fault));
      child.kill();
    });
    child.once("exit", (code) => {
      const reason = new Error(`Forall's core ended with the code ${code}.`);
      this.#running = null;
      reject(reason);
      bridge.break(reason);
    });
    this.#running = { child, ready };
    return ready;
  }

  async fetch(request: Request): Promise<Response> {
    return (await this.start()).fetch(request);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const child = this.#running?.child;
    if (child === undefined) return;
    const timer = setTimeout(() => child.kill(), CLOSING_MS);
    await new Promise((ended) => child.once("exit", ended).postMessage("close" satisfies ToCore));
    clearTimeout(timer);
  }
}
