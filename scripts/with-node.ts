/** `node scripts/with-node.js FILE ARGUMENT…` runs a script under a Node that reads TypeScript: the host's, if it can. */
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { endLike, runAttached } from "../main/shells/launcher/attached.ts";
import { builtWithFile, newerNode } from "../main/shells/launcher/newer-node.ts";
import { hasNode, NODE_FOR_SOURCES } from "../main/shells/launcher/versions.ts";
import { ROOT } from "./folders.ts";

function borrowNode(): string {
  const node = newerNode(NODE_FOR_SOURCES, ROOT);
  mkdirSync(dirname(builtWithFile(ROOT)), { recursive: true });
  writeFileSync(builtWithFile(ROOT), node);
  process.env.FORALL_HOST_PATH = process.env.PATH;
  process.env.PATH = [dirname(node), process.env.PATH].join(delimiter);
  return node;
}

endLike(await runAttached(hasNode(NODE_FOR_SOURCES) ? process.execPath : borrowNode(), process.argv.slice(2)));
