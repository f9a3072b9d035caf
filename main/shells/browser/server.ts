import { getRequestListener } from "@hono/node-server";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { SettingError } from "../../../solver/model/options.ts";
import type { App } from "../../api/app.ts";
import { guard } from "./guard.ts";

const LOOPBACK = "127.0.0.1";

interface BrowserShell {
  /** With the token. */
  readonly url: string;
  readonly close: () => Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const inUse = error instanceof Error && "code" in error && error.code === "EADDRINUSE";
    throw new SettingError(
      `Port ${port} ${inUse ? "is in use" : "cannot be opened"}. Name another, or leave out --port.`,
    );
  }
  return (server.address() as AddressInfo).port;
}

/** Serves the handler on the loopback address. Port 0 takes any that is free. */
export async function startServer(fetch: App["fetch"], wantedPort: number): Promise<BrowserShell> {
  // An archive of gigabytes takes longer to come in than Node allows by default.
  const server = createServer({ requestTimeout: 0 });
  const port = await listen(server, wantedPort);
  const token = randomBytes(24).toString("hex");
  server.on("request", getRequestListener(guard(fetch, token, port)));
  return {
    url: `http://${LOOPBACK}:${port}/?token=${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
