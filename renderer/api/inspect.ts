import type { Inspected } from "../../main/api/contract.ts";
import type { InspectAnswer, InspectRequest } from "../../solver/views/inspect/types.ts";
import { call } from "./client.ts";
import { pause } from "./latest.ts";

/** In characters. A request may hold 8 MB, and each question carries the problem's text and its point. */
const LONGEST_SHARED = 100_000;
const MOST_QUESTIONS = 16;
const PATIENCE_MS = 100;

interface Batch {
  readonly requests: InspectRequest[];
  readonly outcomes: Promise<readonly Inspected[]>;
}

let open: Batch | null = null;
let sent: Promise<unknown> = Promise.resolve();

async function send(requests: InspectRequest[]): Promise<readonly Inspected[]> {
  await Promise.resolve();
  if (open?.requests === requests) open = null;
  const outcomes = call("inspect", { requests });
  sent = outcomes.catch(() => null);
  return outcomes;
}

/** Resolves when the pictures last asked for have come, or have shown themselves to be slow. */
export async function picturesInStep(): Promise<void> {
  await Promise.race([sent, pause(PATIENCE_MS)]);
}

/** The data of a picture. Questions that are asked together travel together, since a request costs more than most answers. */
export async function inspect<Request extends InspectRequest>(request: Request): Promise<InspectAnswer<Request>> {
  if (!open || open.requests.length === MOST_QUESTIONS || JSON.stringify(request).length > LONGEST_SHARED) {
    const requests: InspectRequest[] = [];
    open = { requests, outcomes: send(requests) };
  }
  const position = open.requests.push(request) - 1;
  const outcome = (await open.outcomes)[position];
  if ("fault" in outcome) throw new Error(outcome.fault);
  return outcome.answer as InspectAnswer<Request>;
}
