import { InputError } from "../../solver/language/errors.ts";
import { SettingError } from "../../solver/model/options.ts";
import type { FinalReply, JobAnswer, JobKind } from "./protocol.ts";

/** An error loses its class between threads, so its kind is sent in words. */
export function replyWith(work: () => JobAnswer<JobKind>): FinalReply {
  try {
    return { type: "answer", answer: work() };
  } catch (error) {
    if (error instanceof InputError) return { type: "bad-text", errors: error.errors };
    if (error instanceof SettingError) return { type: "bad-setting", message: error.message };
    return { type: "failure", message: `The solver failed: ${String(error)}` };
  }
}
