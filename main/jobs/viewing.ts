/** The entry of `views.cjs`: the jobs that a solve has no need to load. */
import { previewSheet } from "../../solver/language/data/preview.ts";
import type { Observer } from "../../solver/result.ts";
import { verify } from "../../solver/verify.ts";
import { writeCode } from "../../solver/views/code/code.ts";
import { inspect } from "../../solver/views/inspect/inspect.ts";
import type { FinalReply, Job, JobAnswer, ViewingKind } from "./protocol.ts";
import { replyWith } from "./reply.ts";

function perform({ kind, request }: Job<ViewingKind>, observer: Observer): JobAnswer<ViewingKind> {
  switch (kind) {
    case "verify":
      return { ...verify(request, observer), ...(request.data && { data: request.data }) };
    case "preview":
      return previewSheet(request.content);
    case "inspect":
      return inspect(request);
    case "code":
      return writeCode(request);
  }
}

export function answer(job: Job<ViewingKind>, observer: Observer = {}): FinalReply {
  return replyWith(() => perform(job, observer));
}
