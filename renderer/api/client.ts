import type { ApiFailure, CallName, ExportRequest, ImportReport, Input, Output } from "../../main/api/contract.ts";
import { authorization } from "./token.ts";

type Failure = ApiFailure["error"];

/** A refusal by the application, or its silence. The message is fit to show. */
export class ApiError extends Error {
  readonly kind: Failure["kind"] | "unreachable";
  readonly errors: NonNullable<Failure["errors"]>;

  constructor(kind: ApiError["kind"], message: string, errors: Failure["errors"] = []) {
    super(message);
    this.kind = kind;
    this.errors = errors;
  }
}

async function post(route: string, body: BodyInit, type: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(`api/${route}`, {
    ...init,
    method: "POST",
    cache: "no-store",
    headers: { "content-type": type, ...authorization() },
    body,
  }).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new ApiError("unreachable", "Forall is not answering.");
  });
  if (response.ok) return response;
  const { error }: Partial<ApiFailure> = await response.json().catch(() => ({}));
  throw new ApiError(error?.kind ?? "internal", error?.message ?? `Forall answered ${response.status}.`, error?.errors);
}

/** Calls the application. Throws an ApiError where it refuses. */
export async function call<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  init?: Pick<RequestInit, "signal" | "keepalive">,
): Promise<Output<Name>> {
  return (await post(name, JSON.stringify(input), "application/json", init)).json();
}

function attachmentName(disposition: string): string | undefined {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition);
  return encoded ? decodeURIComponent(encoded[1]) : /filename="([^"]+)"/.exec(disposition)?.[1];
}

export async function fetchExport(request: ExportRequest, signal?: AbortSignal): Promise<File> {
  const response = await post("export", JSON.stringify(request), "application/json", { signal });
  const name = attachmentName(response.headers.get("content-disposition") ?? "") ?? "export";
  const content = await response.blob();
  return new File([content], name, { type: content.type });
}

export async function sendArchive(archive: Blob): Promise<ImportReport> {
  return (await post("import", archive, "application/octet-stream")).json();
}

/** Returns the hash under which the application keeps the file. */
export async function sendData(file: Blob): Promise<string> {
  return (await (await post("data", file, "application/octet-stream")).json()).hash;
}

export async function fetchData(hash: string): Promise<Uint8Array> {
  return new Uint8Array(
    await (await post(`data/${encodeURIComponent(hash)}`, "", "application/octet-stream")).arrayBuffer(),
  );
}
