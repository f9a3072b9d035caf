/**
 * Writes HiGHS with a loader that starts it without waiting. The package's own loader returns a promise, and the
 * library's `solve` is synchronous. Nothing in that loader has to wait once it is handed a ready instance.
 */
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./folders.ts";

const LOADER = "highs.generated.cjs";
const BINARY = "highs.generated.wasm";
export const HIGHS_FILES = [LOADER, BINARY];
export const HIGHS_FOLDER = join(ROOT, "solver/subsolve");

const WAITS = [
  ["return async function(moduleArg={})", "return function(moduleArg={})"],
  ["wasmExports=await createWasm();await run();", "createWasm();run();"],
];

/** Tests may be reading the file meanwhile. */
function write(name: string, content: Buffer): void {
  const file = join(HIGHS_FOLDER, name);
  if (existsSync(file) && readFileSync(file).equals(content)) return;
  writeFileSync(`${file}.${process.pid}`, content);
  renameSync(`${file}.${process.pid}`, file);
}

export function buildHighs(): void {
  const read = (file: string): Buffer => readFileSync(join(ROOT, "node_modules/highs/build", file));
  const loader = WAITS.reduce((text, [waiting, direct]) => {
    if (!text.includes(waiting)) throw new Error(`The loader of the package highs no longer holds "${waiting}".`);
    return text.replace(waiting, direct);
  }, read("highs.js").toString());
  const text = `${loader}
const binary = require("node:fs").readFileSync(require("node:path").join(__dirname, "${BINARY}"));
module.exports = Module({
  instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(new WebAssembly.Module(binary), imports)),
});
`;
  write(BINARY, read("highs.wasm"));
  write(LOADER, Buffer.from(text));
}
