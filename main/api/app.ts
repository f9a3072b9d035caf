import { Hono, type HonoRequest } from "hono";
import { bodyLimit } from "hono/body-limit";
import { join } from "node:path";
import { MissingError } from "../../db/errors.ts";
import { SettingError } from "../../solver/model/options.ts";
import { checkArchiveSize } from "../export/archive/format.ts";
import { checkDataSize } from "../workbench/data.ts";
import { Workbench, type WorkbenchSettings } from "../workbench/workbench.ts";
import type { CallName } from "./contract.ts";
import { describeFailure, failureResponse } from "./failures.ts";
import { attachment, serveFile } from "./files.ts";
import { createHandlers, type Handlers } from "./handlers.ts";
import { exportRequest, SCHEMAS } from "./schemas.ts";

const MOST_REQUEST_BYTES = 8 * 2 ** 20;

const HEADERS = {
  // CodeMirror and KaTeX set styles inline. No script is inline, and none is generated in the window.
  "Content-Security-Policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; " +
    "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "same-origin",
  "Cache-Control": "no-cache",
};

export interface App {
  readonly fetch: (request: Request) => Promise<Response>;
  /** Why work is not being saved, or null. */
  readonly storageFault: () => string | null;
  readonly close: () => Promise<void>;
}

const limitBody = bodyLimit({
  maxSize: MOST_REQUEST_BYTES,
  onError: () => failureResponse({ kind: "limit", message: "The request passes the limit of 8 MB." }),
});

/** Such a body need not be counted, which would turn it into a stream and cost a slider a millisecond an answer. */
function isDeclaredSmall(request: HonoRequest): boolean {
  return Number(request.header("Content-Length")) <= MOST_REQUEST_BYTES && !request.header("Transfer-Encoding");
}

async function readJson(request: HonoRequest): Promise<unknown> {
  const text = await request.text();
  try {
    return JSON.parse(text || "{}");
  } catch {
    throw new SettingError("The body of the request is not JSON.");
  }
}

function isCallName(name: string): name is CallName {
  return Object.hasOwn(SCHEMAS, name);
}

async function call<Name extends CallName>(handlers: Handlers, name: Name, body: unknown): Promise<Response> {
  return Response.json((await handlers[name](SCHEMAS[name].parse(body))) ?? null);
}

async function download(workbench: Workbench, body: unknown): Promise<Response> {
  const { exportRuns } = await import("../workbench/exports.ts");
  const { fileName, mediaType, chunks } = await exportRuns(
    workbench.recorder,
    workbench.readers,
    exportRequest.parse(body),
  );
  return new Response(ReadableStream.from(chunks), {
    headers: { "Content-Type": mediaType, "Content-Disposition": attachment(fileName) },
  });
}

async function upload(workbench: Workbench, { headers, body }: Request): Promise<Response> {
  checkArchiveSize(Number(headers.get("Content-Length")));
  if (body === null) throw new SettingError("This file is empty, and so is not a Forall archive.");
  const { importArchive } = await import("../workbench/imports.ts");
  const report = await importArchive(workbench.store, body);
  workbench.changes.noteHistory();
  return Response.json(report);
}

async function takeData({ store, recorder }: Workbench, request: Request): Promise<Response> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  checkDataSize(Number(request.headers.get("Content-Length")));
  for await (const piece of request.body ?? []) {
    checkDataSize((size += piece.length));
    pieces.push(piece);
  }
  return Response.json({ hash: recorder.write(() => store.dataFiles.keep(Buffer.concat(pieces))) });
}

function giveData({ recorder }: Workbench, hash: string): Response {
  return new Response(new Uint8Array(recorder.readData(hash)), {
    headers: { "Content-Type": "application/octet-stream" },
  });
}

function route(workbench: Workbench): Hono {
  const handlers = createHandlers(workbench);
  return new Hono()
    .post("/api/import", ({ req }) => upload(workbench, req.raw))
    .post("/api/data", ({ req }) => takeData(workbench, req.raw))
    .post("/api/data/:hash", ({ req }) => giveData(workbench, req.param("hash")))
    .use("/api/*", (context, next) => (isDeclaredSmall(context.req) ? next() : limitBody(context, next)))
    .post("/api/export", async ({ req }) => download(workbench, await readJson(req)))
    .post("/api/:name", async ({ req }) => {
      const name = req.param("name");
      if (!isCallName(name)) throw new MissingError(`There is no call named ${name}.`);
      return call(handlers, name, await readJson(req));
    })
    .get("*", ({ req }) => serveFile(join(workbench.resources, "renderer"), new URL(req.url).pathname))
    .notFound(() => failureResponse({ kind: "missing", message: "There is no such route." }))
    .onError((error) => failureResponse(describeFailure(error)));
}

/** Opens the workbench behind one handler for the renderer's files and the API. Who may call it is the shell's concern. */
export function openApp(settings: WorkbenchSettings): App {
  const workbench = new Workbench(settings);
  const routes = route(workbench);
  return {
    async fetch(request) {
      const response = await routes.fetch(request);
      for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
      return response;
    },
    storageFault: () => workbench.storageFault,
    close: () => workbench.close(),
  };
}
