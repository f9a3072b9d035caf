import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

/** For each source file that an entry imports, directly or not, the chain of imports that leads to it. */
async function importChains(entry: string) {
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    packages: "external",
    logLevel: "silent",
  });
  const chains = new Map([[entry, entry]]);
  const packages = new Set<string>();
  for (const [file, chain] of chains) {
    for (const { path, external } of metafile.inputs[file].imports) {
      if (external) packages.add(path);
      else if (!chains.has(path)) chains.set(path, `${chain} > ${path}`);
    }
  }
  return { chains, packages };
}

async function waysToWebAssembly(entry: string) {
  const { chains, packages } = await importChains(entry);
  const runsIt = (file: string) =>
    /numeric\/workspace|\.wasm$/.test(file) || /\bWebAssembly\.[A-Za-z]/.test(readFileSync(file, "utf8"));
  return [
    ...[...chains].filter(([file]) => runsIt(file)).map(([, chain]) => chain),
    ...[...packages].filter((name) => /highs|wasm/.test(name)),
  ];
}

test("nothing that the editor's worker imports needs WebAssembly, which the page forbids", async () => {
  expect(await waysToWebAssembly("renderer/editor/analysis.worker.ts")).toEqual([]);
});

test("the same search finds WebAssembly in the solver", async () => {
  expect((await waysToWebAssembly("solver/solve.ts")).join("\n")).toContain("numeric/workspace");
});
