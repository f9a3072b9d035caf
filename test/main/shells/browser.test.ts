import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { forall, serve } from "../product.ts";

const folder = mkdtempSync(join(tmpdir(), "forall-test-"));
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  server = await serve(folder);
});

afterAll(async () => {
  const { status } = await server.stop();
  rmSync(folder, { recursive: true });
  expect(status).toBe(0);
});

/** Unlike `fetch`, this sends the path and the Host as they are given. */
async function send(path: string, headers: Record<string, string> = {}) {
  const method = path.startsWith("/api") ? "POST" : "GET";
  const outgoing = request({ host: "127.0.0.1", port: server.url.port, path, method, headers, agent: false });
  const [response] = (await once(outgoing.end(), "response")) as [IncomingMessage];
  outgoing.on("error", () => {});
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const bearer = () => ({ Authorization: `Bearer ${server.token}` });

test("to a program the address gives a cookie, which then opens the page and the API", async () => {
  const { status, headers } = await send(`/${server.url.search}`);
  expect(status).toBe(200);
  const [cookie] = headers["set-cookie"]!;
  expect(cookie).toMatch(/HttpOnly/);
  const browser = { Cookie: cookie.split(";")[0], Origin: server.url.origin };
  expect((await send("/api/app.info", browser)).status).toBe(200);
  const page = await send("/", browser);
  expect(page.body).toMatch(/<script/);
  expect(page.headers["content-security-policy"]).toMatch(/^default-src 'self';(?!.*unsafe-eval)/);
});

test.each(["/", "/api/runs.list", "/api/import"])("%s is refused without the right token", async (path) => {
  const wrong = "0".repeat(server.token.length);
  const attempts = [
    send(path),
    send(`${path}?token=`),
    send(`${path}?token=${wrong}`),
    send(path, { Authorization: `Bearer ${server.token.slice(1)}` }),
    send(path, { Cookie: `forall-${server.url.port}=${wrong}` }),
  ];
  for (const { status, headers } of await Promise.all(attempts))
    expect([status, headers["set-cookie"]]).toEqual([401, undefined]);
});

test("a foreign Host or Origin is refused, even with the token", async () => {
  const { port } = server.url;
  const foreign: Record<string, string>[] = [
    { Host: `foreign.test:${port}` },
    { Host: `localhost.foreign.test:${port}` },
    { Origin: "http://foreign.test" },
    { Origin: "http://127.0.0.1:1" },
    { Origin: "null" },
  ];
  for (const headers of foreign) expect((await send("/api/runs.list", { ...bearer(), ...headers })).status).toBe(403);
  expect((await send("/api/runs.list", { ...bearer(), Host: `localhost:${port}` })).status).toBe(200);
});

test.each([
  "/../cli.cjs",
  "/..%2fcli.cjs",
  "/%2e%2e/cli.cjs",
  "/assets/..%2f..%2fcli.cjs",
  "/..%5ccli.cjs",
  "/index.html%00",
  "/%",
  "/assets",
])("the path %s gives no file", async (path) => expect([400, 403, 404]).toContain((await send(path, bearer())).status));

test("an oversized request or archive is refused before it is read", async () => {
  const announce = (path: string, bytes: number) => send(path, { ...bearer(), "Content-Length": String(bytes) });
  expect(await announce("/api/problems.create", 9e6)).toMatchObject({
    status: 413,
    body: expect.stringContaining("limit of 8 MB"),
  });
  expect(await announce("/api/import", 5e9)).toMatchObject({
    status: 413,
    body: expect.stringContaining("limit of 4 GB"),
  });
});

test.runIf(process.platform === "linux")("it listens on the loopback address only", () => {
  const port = Number(server.url.port).toString(16).toUpperCase().padStart(4, "0");
  const LISTENING = "0A";
  const sockets = readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const addresses = sockets
    .filter(([, local, , state]) => local?.endsWith(`:${port}`) && state === LISTENING)
    .map(([, local]) => local);
  expect(addresses).toEqual([`0100007F:${port}`]);
});

test("a port that is taken is reported", async () => {
  const second = await forall("serve", "--no-open", "--data", folder, "--port", server.url.port);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
});
