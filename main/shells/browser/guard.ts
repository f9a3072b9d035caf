import { parse, serialize } from "hono/utils/cookie";
import { timingSafeEqual } from "node:crypto";
import type { App } from "../../api/app.ts";
import { failureResponse } from "../../api/failures.ts";

function matches(offered: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(offered ?? ""), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Host tells of a page that has pointed its own name at this machine, and Origin of any other page. */
function foreignness({ headers }: Request, port: number): string | null {
  const host = headers.get("Host")?.toLowerCase();
  const origin = headers.get("Origin");
  const own = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (host === undefined || !own.includes(host)) return `Forall answers only at ${own.join(" and ")}.`;
  return origin === null || origin === `http://${host}` ? null : "Forall answers only its own pages.";
}

/** The page and its files are the same for everyone, and a browser cannot add a header when it loads them. */
function isPageFile({ method, url, headers }: Request): boolean {
  const { pathname } = new URL(url);
  const opensPage = pathname === "/" && headers.get("Sec-Fetch-Mode") === "navigate";
  return method === "GET" && (opensPage || pathname.startsWith("/assets/"));
}

/**
 * Lets through only the requests of whoever has the token. A browser never gets it as a cookie, which it would send to
 * every port of the host: the page takes it from its address, and sends it as a header. Other programs may use either.
 */
export function guard(fetch: App["fetch"], token: string, port: number): App["fetch"] {
  const cookieName = `forall-${port}`;
  return async (request) => {
    const refusal = foreignness(request, port);
    if (refusal !== null) return failureResponse({ kind: "forbidden", message: refusal });
    if (isPageFile(request)) return fetch(request);
    const { headers } = request;
    const inAddress = new URL(request.url).searchParams.get("token");
    const bearer = headers.get("Authorization")?.replace(/^Bearer /i, "");
    if (!matches(inAddress ?? bearer ?? parse(headers.get("Cookie") ?? "", cookieName)[cookieName], token)) {
      const message = "The token is missing or wrong. Open the whole address that `forall serve` printed.";
      return failureResponse({ kind: "forbidden", message }, 401);
    }
    const response = await fetch(request);
    if (inAddress !== null)
      response.headers.set("Set-Cookie", serialize(cookieName, token, { httpOnly: true, sameSite: "Lax", path: "/" }));
    return response;
  };
}
