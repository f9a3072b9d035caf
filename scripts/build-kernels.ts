/** Compiles each set of kernels to WebAssembly, and writes that as a module with the types of its exports. */
import { createHash } from "node:crypto";
import { existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { buildHighs } from "./build-highs.ts";
import { ROOT } from "./folders.ts";

interface KernelSet {
  readonly entry: string;
  readonly generated: string;
  readonly sources: readonly string[];
  /** In pages of 64 kB, at the start and at most. */
  readonly memory: readonly [number, number];
}

/** The proofs share no evaluator with the methods, and no memory. */
const SETS: readonly KernelSet[] = [
  {
    entry: "solver/kernels.ts",
    generated: "solver/numeric/workspace/kernels.generated.ts",
    sources: ["solver/!(certify)/**/kernels/*.ts", "solver/numeric/special.ts"],
    memory: [256, 32767],
  },
  {
    entry: "solver/certify/kernels/entry.ts",
    generated: "solver/certify/kernels.generated.ts",
    sources: [
      "solver/certify/kernels/**/*.ts",
      "solver/numeric/kernels/*.ts",
      "solver/numeric/intervals/{library,rounding}.ts",
      "solver/numeric/special.ts",
    ],
    memory: [16, 32767],
  },
  {
    entry: "solver/certify/branch/kernels/entry.ts",
    generated: "solver/certify/branch/kernels.generated.ts",
    sources: ["solver/certify/branch/kernels/*.ts", "solver/numeric/kernels/*.ts", "solver/numeric/multiples.ts"],
    memory: [32, 32767],
  },
  {
    entry: "solver/certify/bound/kernels/entry.ts",
    generated: "solver/certify/bound/kernels.generated.ts",
    sources: [
      "solver/certify/bound/kernels/*.ts",
      "solver/numeric/kernels/*.ts",
      "solver/numeric/intervals/{library,rounding}.ts",
    ],
    memory: [16, 32767],
  },
];

/** Makes `new` use the kernels' own stack, and leaves out the garbage collector. TypeScript has no decorators on functions, so this is not a file. */
const RUNTIME = `
import { allocate } from "./solver/numeric/kernels/memory";
@global function __alloc(size: usize): usize { return allocate(size); }
`;

const FLAGS = [
  ["--baseDir", ROOT, "--runtime", "runtime", "--use", "abort="],
  // Level 3 inlines loops into their callers. V8 optimises a function only between calls, so long ones would stay slow.
  ["--optimizeLevel", "2", "--shrinkLevel", "0", "--enable", "simd", "--noAssert"],
  // That warning is about vectors as arguments, which never pass to JavaScript.
  ["--disableWarning", "112"],
  ["--memoryBase", "16", "--outFile", "kernels.wasm"],
].flat();

function fingerprint({ entry, sources }: KernelSet): string {
  const hash = createHash("sha256").update(manifest.devDependencies.assemblyscript);
  const files = globSync([entry, ...sources, "scripts/build-kernels.ts"], { cwd: ROOT });
  for (const file of files.sort()) hash.update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

async function compile({ entry, memory }: KernelSet): Promise<Buffer> {
  const { main } = await import("assemblyscript/asc");
  let binary = Buffer.alloc(0);
  const flags = [entry, ...FLAGS, "--initialMemory", String(memory[0]), "--maximumMemory", String(memory[1])];
  const { error, stderr } = await main(flags, {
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
function signatures({ entry }: KernelSet): string[] {
  const read = (file: string): string => readFileSync(join(ROOT, dirname(entry), file), "utf8");
  const declaredIn = (file: string): RegExpExecArray[] => [
    ...read(file).matchAll(/export function (\w+)\(([^)]*)\): (\w+)/g),
  ];
  const passedOn = [...read(basename(entry)).matchAll(/export \{([^}]*)\} from "(.*)"/g)].flatMap(([, names, file]) =>
    declaredIn(file).filter(([, name]) => names.split(/\W+/).includes(name)),
  );
  return [...declaredIn(basename(entry)), ...passedOn].map(([, name, parameters, result]) => {
    const typed = parameters.replace(/: ([^,]+)/g, (_, type) => (type === "bool" ? ": boolean" : ": number"));
    return `${name}(${typed}): ${result === "void" ? result : "number"};`;
  });
}

async function build(set: KernelSet): Promise<void> {
  const generated = join(ROOT, set.generated);
  const heading = `// Made by scripts/build-kernels.ts from sources with the hash ${fingerprint(set)}.`;
  if (existsSync(generated) && readFileSync(generated, "utf8").startsWith(heading)) return;
  const binary = (await compile(set)).toString("base64");
  const lines = [heading, "export interface Kernels {", ...signatures(set), "}", `export const BINARY = "${binary}";`];
  writeFileSync(generated, `${lines.join("\n")}\n`);
}

export async function buildKernels(): Promise<void> {
  for (const set of SETS) await build(set);
  buildHighs();
}
