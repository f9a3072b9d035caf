/**
 * Reading and solving one small problem in the calling thread, since a worker takes longer to start than that takes.
 * The thread is deaf to Ctrl+C meanwhile, so work that lasts is cut off, and begun again in a worker.
 */
import { Script } from "node:vm";
import type { Shortcut } from "./pool.ts";
import type { FinalReply, Job, Reading, SolvingKind } from "./protocol.ts";
import { answer } from "./solving.ts";

/** About twice what a worker takes to start, and well within the 300 ms in which a cancel is to be over. */
const PATIENCE_MS = 120;
/** With more, few problems are solved in that time. */
const MOST_VARIABLES = 60;

const WORK = Symbol.for("forall.work");

/** Undefined where the work was cut off. That happens at any instruction, so its state is of no more use. */
function within<Value>(milliseconds: number, work: () => Value): Value | undefined {
  Reflect.set(globalThis, WORK, work);
  try {
    return new Script(`globalThis[Symbol.for("${WORK.description}")]()`).runInThisContext({ timeout: milliseconds });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
}

function isSmall({ blocks, options }: Reading, { request }: Job<SolvingKind>): boolean {
  const variables = blocks.reduce((sum, { shape }) => sum + shape.reduce((size, length) => size * length, 1), 0);
  return variables <= MOST_VARIABLES && !{ ...options, ...request.options }.global;
}

export function inPlace(patienceMs = PATIENCE_MS): Shortcut {
  let isOpen = true;
  return (job): FinalReply | Job => {
    if (!isOpen || (job.kind !== "read" && job.kind !== "solve")) return job;
    const began = performance.now();
    const reply = within(patienceMs, () => answer(job));
    // What failed here may succeed on a worker's larger stack.
    isOpen = reply !== undefined && reply.type !== "failure";
    if (reply === undefined || !isOpen) return { ...job, spentMs: performance.now() - began };
    if (job.kind === "read" && reply.type === "answer") isOpen = isSmall(reply.answer as Reading, job);
    return reply;
  };
}
