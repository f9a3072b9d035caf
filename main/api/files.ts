import { getMimeType } from "hono/utils/mime";
import { readFile } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { failureResponse } from "./failures.ts";

function locate(folder: string, pathname: string): string | null {
  try {
    const file = join(folder, pathname === "/" ? "index.html" : decodeURIComponent(pathname));
    return file.startsWith(folder + sep) ? file : null;
  } catch {
    return null;
  }
}

/** A file of the built renderer, and nothing outside its folder. */
export async function serveFile(folder: string, pathname: string): Promise<Response> {
  const file = locate(resolve(folder), pathname);
  if (file === null) return failureResponse({ kind: "forbidden", message: "That path is outside the application." });
  const bytes = await readFile(file).catch(() => null);
  if (bytes === null) return failureResponse({ kind: "missing", message: "There is no such file." });
  return new Response(bytes, { headers: { "Content-Type": getMimeType(file) ?? "application/octet-stream" } });
}

/** The plain name is for old programs; the encoded one may hold any character. */
export function attachment(fileName: string): string {
  const encoded = encodeURIComponent(fileName.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${fileName.replace(/[^\w. -]/g, "_")}"; filename*=UTF-8''${encoded}`;
}
