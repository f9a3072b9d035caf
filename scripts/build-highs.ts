/**
 * Writes HiGHS as one CommonJS file that starts without waiting. The package's own loader returns a promise, and the
 * library's `solve` is synchronous. Nothing in that loader has to wait once it is handed a ready instance.
 */
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./folders.ts";

export const HIGHS_FILE = "highs.generated.cjs";
export const HIGHS_SOURCE = join(ROOT, "solver/subsolve", HIGHS_FILE);

const WAITS = [
  ["return async function(moduleArg={})", "return function(moduleArg={})"],
  ["wasmExports=await createWasm();await run();", "createWasm();run();"],
];

export function buildHighs(): void {
  const read = (file: string): Buffer => readFileSync(join(ROOT, "node_modules/highs/build", file));
  const loader = WAITS.reduce((text, [waiting, direct]) => {
    if (!text.includes(waiting)) throw new Error(`The loader of the package highs no longer holds "${waiting}".`);
    return text.replace(waiting, direct);
  }, read("highs.js").toString());
  const text = `${loader}
const binary = Buffer.from("${read("highs.wasm").toString("base64")}", "base64");
module.exports = Module({
  instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(new WebAssembly.Module(binary), imports)),
});
`;
  if (existsSync(HIGHS_SOURCE) && readFileSync(HIGHS_SOURCE, "utf8") === text) return;
  writeFileSync(`${HIGHS_SOURCE}.${process.pid}`, text);
  renameSync(`${HIGHS_SOURCE}.${process.pid}`, HIGHS_SOURCE);
}
