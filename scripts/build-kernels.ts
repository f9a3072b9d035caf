/** Compiles `solver/kernels.ts` to WebAssembly, and writes that as a module with the types of its exports. */
import { createHash } from "node:crypto";
import { existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { ROOT } from "./folders.ts";

const GENERATED = join(ROOT, "solver/numeric/workspace/kernels.generated.ts");
const SOURCES = ["solver/kernels.ts", "solver/*/kernels/*.ts", "solver/numeric/special.ts", "scripts/build-kernels.ts"];

/** Makes `new` use the kernels' own stack, and leaves out the garbage collector. TypeScript has no decorators on functions, so this is not a file. */
const RUNTIME = `
import { allocate } from "./solver/numeric/kernels/memory";
@global function __alloc(size: usize): usize { return allocate(size); }
`;

const FLAGS = [
  ["solver/kernels.ts", "--baseDir", ROOT, "--runtime", "runtime", "--use", "abort="],
  // Level 3 inlines loops into their callers. V8 optimises a function only between calls, so long ones would stay slow.
  ["--optimizeLevel", "2", "--shrinkLevel", "0", "--enable", "simd", "--noAssert"],
  ["--memoryBase", "16", "--initialMemory", "256", "--maximumMemory", "32767"],
  ["--outFile", "kernels.wasm"],
].flat();

function fingerprint(): string {
  const hash = createHash("sha256").update(manifest.devDependencies.assemblyscript);
  for (const file of globSync(SOURCES, { cwd: ROOT }).sort()) hash.update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

async function compile(): Promise<Buffer> {
  const { main } = await import("assemblyscript/asc");
  let binary = Buffer.alloc(0);
  const { error, stderr } = await main(FLAGS, {
    readFile(name, folder) {
      if (name === "runtime.ts") return RUNTIME;
      const file = join(folder, name);
      // The compiler wants imports without the extension.
      return existsSync(file) ? readFileSync(file, "utf8").replaceAll('.ts";', '";') : null;
    },
    writeFile: (_name, contents) => void (binary = Buffer.from(contents)),
  });
  if (error) throw new Error(`The kernels do not compile.\n${stderr.toString()}`);
  return binary;
}

/** To JavaScript, an object of the kernels is its address, and a truth value comes back as 0 or 1. */
function signatures(): string[] {
  const read = (file: string): string => readFileSync(join(ROOT, "solver", file), "utf8");
  return [...read("kernels.ts").matchAll(/export \{([^}]*)\} from "(.*)"/g)].flatMap(([, names, file]) =>
    [...read(file).matchAll(/export function (\w+)\(([^)]*)\): (\w+)/g)]
      .filter(([, name]) => names.split(/\W+/).includes(name))
      .map(([, name, parameters, result]) => {
        const typed = parameters.replace(/: ([^,]+)/g, (_, type) => (type === "bool" ? ": boolean" : ": number"));
        return `${name}(${typed}): ${result === "void" ? result : "number"};`;
      }),
  );
}

export async function buildKernels(): Promise<void> {
  const heading = `// Made by scripts/build-kernels.ts from sources with the hash ${fingerprint()}.`;
  if (existsSync(GENERATED) && readFileSync(GENERATED, "utf8").startsWith(heading)) return;
  const binary = (await compile()).toString("base64");
  const lines = [heading, "export interface Kernels {", ...signatures(), "}", `export const BINARY = "${binary}";`];
  writeFileSync(GENERATED, `${lines.join("\n")}\n`);
}
