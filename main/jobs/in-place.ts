/**
 * Reading and solving small problems in the calling thread, since a worker takes longer to start than that takes.
 * The thread is deaf to Ctrl+C meanwhile, so work that lasts is cut off, and begun again in a worker.
 */
import { Script } from "node:vm";
import type { Shortcut } from "./pool.ts";
import type { FinalReply, Job, Reading, SolvingKind } from "./protocol.ts";
import { answer } from "./solving.ts";

/** About twice what a worker takes to start, and well within the 300 ms in which a cancel is to be over. */
const PATIENCE_MS = 120;
/** A fit in many digits is seldom done in that time and nearly always in this many times as long. Ctrl+C cuts that wait short. */
const PATIENCE_WITH_DIGITS = 8;
/** With more, few problems are solved in that time. */
const MOST_VARIABLES = 60;

const WORK = Symbol.for("forall.work");

/** Undefined where the work was cut off. That happens at any instruction, so its state is of no more use. */
function within<Value>(timeout: number, breakOnSigint: boolean, work: () => Value): Value | undefined {
  Reflect.set(globalThis, WORK, work);
  try {
    return new Script(`globalThis[Symbol.for("${WORK.description}")]()`).runInThisContext({ timeout, breakOnSigint });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // The listeners hear of the signal once the job has been handed on, as they would have after the shorter wait.
    if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") setImmediate(() => process.emit("SIGINT"));
    else if (code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return undefined;
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
}

const asksForDigits = ({ blocks, options }: Reading, { request }: Job<SolvingKind>): boolean =>
  Boolean({ ...options, ...request.options }.digits) || blocks.some(({ kind }) => kind?.name.startsWith("float"));

function isSmall({ blocks, options }: Reading, { request }: Job<SolvingKind>): boolean {
  const variables = blocks.reduce((sum, { shape }) => sum + shape.reduce((size, length) => size * length, 1), 0);
  return variables <= MOST_VARIABLES && !{ ...options, ...request.options }.global;
}

export function inPlace(patienceMs = PATIENCE_MS): Shortcut {
  let isOpen = true;
  let isInDigits = false;
  return (job): FinalReply | Job => {
    if (!isOpen || (job.kind !== "read" && job.kind !== "solve")) return job;
    const began = performance.now();
    const reply = within(patienceMs * (isInDigits ? PATIENCE_WITH_DIGITS : 1), isInDigits, () => answer(job));
    // What failed here may succeed on a worker's larger stack.
    isOpen = reply !== undefined && reply.type !== "failure";
    if (reply === undefined || !isOpen) return { ...job, spentMs: performance.now() - began };
    const reading = job.kind === "read" && reply.type === "answer" ? (reply.answer as Reading) : null;
    if (reading) [isOpen, isInDigits] = [isSmall(reading, job), asksForDigits(reading, job)];
    return reply;
  };
}
