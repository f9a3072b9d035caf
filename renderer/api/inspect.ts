import type { Inspected } from "../../main/api/contract.ts";
import type { InspectAnswer, InspectRequest } from "../../solver/views/inspect/types.ts";
import { call } from "./client.ts";

/** In characters. A request may hold 8 MB, and each question carries the problem's text and its point. */
const LONGEST_SHARED = 100_000;
const MOST_QUESTIONS = 16;

interface Batch {
  readonly requests: InspectRequest[];
  readonly outcomes: Promise<readonly Inspected[]>;
}

let open: Batch | null = null;

async function send(requests: InspectRequest[]): Promise<readonly Inspected[]> {
  await Promise.resolve();
  if (open?.requests === requests) open = null;
  return call("inspect", { requests });
}

/** Questions that are asked together travel together, since a request costs more than most answers. */
export async function askFor(request: InspectRequest): Promise<Inspected> {
  if (!open || open.requests.length === MOST_QUESTIONS || JSON.stringify(request).length > LONGEST_SHARED) {
    const requests: InspectRequest[] = [];
    open = { requests, outcomes: send(requests) };
  }
  const position = open.requests.push(request) - 1;
  return (await open.outcomes)[position];
}

/** The data of a picture. Throws where there are none. */
export async function inspect<Request extends InspectRequest>(request: Request): Promise<InspectAnswer<Request>> {
  const outcome = await askFor(request);
  if ("fault" in outcome) throw new Error(outcome.fault);
  return outcome.answer as InspectAnswer<Request>;
}
