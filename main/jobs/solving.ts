/** The entry of `solver.cjs`: the jobs that read and solve, in whichever thread. */
import { Source } from "../../solver/language/errors.ts";
import { parseStatements } from "../../solver/language/syntax/parse.ts";
import { readInTime } from "../../solver/reading.ts";
import type { Observer, Result } from "../../solver/result.ts";
import { type HeadStart, solve } from "../../solver/solve.ts";
import type { FinalReply, Job, JobRequest, Reading, SolvingKind } from "./protocol.ts";
import { replyWith } from "./reply.ts";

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

function readOrSolve({ kind, request, spentMs = 0 }: Job<SolvingKind>, observer: Observer): Reading | Result {
  const earlier = justRead;
  justRead = undefined;
  if (kind === "read") return read(request);
  const isSame = earlier !== undefined && inputsOf(earlier.request) === inputsOf(request);
  const headStart = isSame ? { problem: earlier.problem, spentMs: earlier.spentMs + spentMs } : { spentMs };
  return { ...solve(request, observer, headStart), ...(request.data && { data: request.data }) };
}

export function answer(job: Job<SolvingKind>, observer: Observer = {}): FinalReply {
  return replyWith(() => readOrSolve(job, observer));
}
