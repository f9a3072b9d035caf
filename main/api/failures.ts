import { ZodError } from "zod";
import { ConflictError, MissingError, StorageError } from "../../db/errors.ts";
import { SettingError } from "../../solver/model/options.ts";
import { ExportError } from "../export/settings.ts";
import { JobCancelled, JobFailed, TextError } from "../jobs/protocol.ts";
import type { ApiFailure } from "./contract.ts";

type Failure = ApiFailure["error"];

const STATUS: Record<Failure["kind"], number> = {
  input: 422,
  setting: 400,
  limit: 413,
  missing: 404,
  conflict: 409,
  storage: 507,
  forbidden: 403,
  internal: 500,
};

export function failureResponse(error: Failure, status = STATUS[error.kind]): Response {
  return Response.json({ error } satisfies ApiFailure, { status });
}

/** Our own messages are whole sentences. Zod's need to be told which field they are about. */
function describeIssue({ issues: [{ path, message }] }: ZodError): string {
  return /^[A-Z].*\.$/.test(message) && !message.startsWith("Expected")
    ? message
    : `${path.join(".") || "The request"}: ${message}`;
}

function badInput(message: string): Failure {
  return { kind: /\blimit of \d/.test(message) ? "limit" : "setting", message };
}

export function describeFailure(error: unknown): Failure {
  if (error instanceof TextError) return { kind: "input", message: error.message, errors: error.errors };
  if (error instanceof ZodError) return badInput(describeIssue(error));
  if (error instanceof SettingError || error instanceof ExportError) return badInput(error.message);
  if (error instanceof MissingError) return { kind: "missing", message: error.message };
  if (error instanceof ConflictError) return { kind: "conflict", message: error.message };
  if (error instanceof StorageError) return { kind: "storage", message: error.message };
  if (error instanceof JobFailed || error instanceof JobCancelled) return { kind: "internal", message: error.message };
  console.error(error);
  return { kind: "internal", message: `Forall has met a fault of its own: ${String(error)}` };
}
