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

/** Lets through only the requests of whoever has the token, and of the page that it opened. */
export function guard(fetch: App["fetch"], token: string, port: number): App["fetch"] {
  // Browsers share cookies among the ports of a host, and the user may have two servers.
  const cookieName = `forall-${port}`;
  return async (request) => {
    const refusal = foreignness(request, port);
    if (refusal !== null) return failureResponse({ kind: "forbidden", message: refusal });
    const { headers } = request;
    const inAddress = new URL(request.url).searchParams.get("token");
    const bearer = headers.get("Authorization")?.replace(/^Bearer /i, "");
    if (!matches(inAddress ?? bearer ?? parse(headers.get("Cookie") ?? "", cookieName)[cookieName], token)) {
      const message = "The token is missing or wrong. Open the whole address that `forall serve` printed.";
      return failureResponse({ kind: "forbidden", message }, 401);
    }
    if (inAddress === null) return fetch(request);
    // The redirect takes the token out of the address bar. Other clients may keep no cookies, and get their answer.
    const navigating = headers.get("Sec-Fetch-Mode") === "navigate";
    const response = navigating
      ? new Response(null, { status: 303, headers: { Location: "/" } })
      : await fetch(request);
    response.headers.set("Set-Cookie", serialize(cookieName, token, { httpOnly: true, sameSite: "Lax", path: "/" }));
    return response;
  };
}
