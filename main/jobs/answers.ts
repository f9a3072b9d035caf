/** The entry of `solver.cjs`: what each kind of job does, in whichever thread. */
import { InputError, Source } from "../../solver/language/errors.ts";
import { parseStatements } from "../../solver/language/syntax/parse.ts";
import { SettingError } from "../../solver/model/options.ts";
import { readInTime } from "../../solver/reading.ts";
import type { Observer, Result } from "../../solver/result.ts";
import { type HeadStart, solve } from "../../solver/solve.ts";
import type { FinalReply, Job, JobAnswer, JobKind, JobRequest, Reading } from "./protocol.ts";

/** A request is checked before it is solved. Where the solve is the very next job, the text is not read again. */
let justRead: (HeadStart & { readonly request: JobRequest<"read"> }) | undefined;

const inputsOf = ({ text, parameters, data }: JobRequest<"read">): string => JSON.stringify([text, parameters, data]);

function read(request: JobRequest<"read">): Reading {
  const began = performance.now();
  const outcome = readInTime(request, {}, began);
  const { blocks, options } = outcome;
  if (!("status" in outcome)) {
    justRead = { request, problem: outcome, spentMs: performance.now() - began };
    return { parameterNames: outcome.parameters.map(({ name }) => name), blocks, options };
  }
  const { declared } = parseStatements(new Source(request.text));
  const parameterNames = [...declared.values()].filter(({ keyword }) => keyword === "param").map(({ name }) => name);
  return { parameterNames, blocks, options, unread: outcome };
}

function readOrSolve({ kind, request, spentMs = 0 }: Job<"read" | "solve">, observer: Observer): Reading | Result {
  const earlier = justRead;
  justRead = undefined;
  if (kind === "read") return read(request);
  const isSame = earlier !== undefined && inputsOf(earlier.request) === inputsOf(request);
  const headStart = isSame ? { problem: earlier.problem, spentMs: earlier.spentMs + spentMs } : { spentMs };
  return { ...solve(request, observer, headStart), ...(request.data && { data: request.data }) };
}

async function perform(job: Job, observer: Observer): Promise<JobAnswer<JobKind>> {
  if (job.kind === "read" || job.kind === "solve") return readOrSolve(job, observer);
  justRead = undefined;
  const { kind, request } = job;
  switch (kind) {
    case "verify":
      return {
        ...(await import("../../solver/verify.ts")).verify(request, observer),
        ...(request.data && { data: request.data }),
      };
    case "preview":
      return (await import("../../solver/language/data/preview.ts")).previewSheet(request.content);
    case "inspect":
      return (await import("../../solver/views/inspect/inspect.ts")).inspect(request);
    case "code":
      return (await import("../../solver/views/code/code.ts")).writeCode(request);
  }
}

function refusal(error: unknown): FinalReply {
  if (error instanceof InputError) return { type: "bad-text", errors: error.errors };
  if (error instanceof SettingError) return { type: "bad-setting", message: error.message };
  return { type: "failure", message: `The solver failed: ${String(error)}` };
}

export function answerAtOnce(job: Job<"read" | "solve">, observer: Observer = {}): FinalReply {
  try {
    return { type: "answer", answer: readOrSolve(job, observer) };
  } catch (error) {
    return refusal(error);
  }
}

export function answer(job: Job, observer: Observer): Promise<FinalReply> {
  return perform(job, observer).then((answer) => ({ type: "answer", answer }), refusal);
}
