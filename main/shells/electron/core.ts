/** The entry of the utility process that holds the database and the workers, so that neither can hold up the window. */
import { openApp } from "../../api/app.ts";
import { Bridge } from "./bridge.ts";
import type { FromCore, ToCore } from "./core-process.ts";

const post = (message: FromCore): void => process.parentPort.postMessage(message);

try {
  const forall = openApp({ resources: import.meta.dirname, dataFolder: process.argv[2] });
  const bridge = new Bridge(post, forall.fetch);
  process.parentPort.on("message", ({ data }: { data: ToCore }) => {
    if (data === "close") void forall.close().finally(() => process.exit());
    else bridge.receive(data);
  });
  post({ fault: null });
} catch (error) {
  post({ fault: error instanceof Error ? error.message : String(error) });
}
