/** Builds the product. With the argument `main`, only what Node runs: no window, types, notices or code caches. */
import { build, type BuildOptions } from "esbuild";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE_FOLDER, STAMP_LENGTH, WRAPPER } from "../main/jobs/bundle.ts";
import manifest from "../package.json" with { type: "json" };
import { HIGHS_FILES, HIGHS_FOLDER } from "./build-highs.ts";
import { buildKernels } from "./build-kernels.ts";
import { OUT, ROOT } from "./folders.ts";
import { writeNotices } from "./notices.ts";

const LIBRARY = "main/shells/library/main.ts";

const COMMON_JS: BuildOptions = {
  format: "cjs",
  define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
  // Left to Node, a dynamic import of a package would start its second, slower module loader.
  supported: { "dynamic-import": false },
};

/** For the bundles that `main/jobs/bundle.ts` loads with a code cache. Names stay, for the sake of stack traces. */
const COMPACT: BuildOptions = {
  ...COMMON_JS,
  minifyWhitespace: true,
  banner: { js: WRAPPER[0] },
  footer: { js: WRAPPER[1] },
};

const BUNDLES: Record<string, BuildOptions> = {
  "forall.cjs": { ...COMMON_JS, entryPoints: ["main/shells/launcher/main.ts"], target: "node18" },
  "cli.cjs": { ...COMMON_JS, entryPoints: ["main/shells/cli/main.ts"] },
  "worker.cjs": { ...COMMON_JS, entryPoints: ["main/jobs/worker.ts"] },
  "solve.cjs": { ...COMPACT, entryPoints: ["main/shells/cli/solve-only.ts"] },
  "commands.cjs": { ...COMPACT, entryPoints: ["main/shells/cli/every-command.ts"] },
  "solver.cjs": { ...COMPACT, entryPoints: ["main/jobs/solving.ts"] },
  "views.cjs": { ...COMPACT, entryPoints: ["main/jobs/viewing.ts"] },
  "rehearsal.cjs": { ...COMMON_JS, entryPoints: ["main/shells/launcher/rehearsal.ts"] },
  "electron.cjs": { ...COMMON_JS, entryPoints: ["main/shells/electron/main.ts"] },
  "core.cjs": { ...COMMON_JS, entryPoints: ["main/shells/electron/core.ts"] },
  "library.js": { format: "esm", entryPoints: [LIBRARY], target: "node20" },
};

const CACHED = Object.keys(BUNDLES).filter((file) => BUNDLES[file].minifyWhitespace);

/** Makes the files ASCII, as esbuild does but for comments and patterns, and ends each with the hash of all. */
function stamp(files: readonly string[]): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const texts = files.map((file) => readFileSync(join(OUT, file), "utf8").replace(/[\u0080-\uffff]/g, escape));
  const hash = createHash("sha256").update(texts.join()).digest("hex").slice(0, STAMP_LENGTH);
  files.forEach((file, k) => writeFileSync(join(OUT, file), `${texts[k]}// ${hash}`));
}

/** Makes the code caches, for this Node and for the one that the user's commands will find. */
function rehearse(): void {
  const env = { ...process.env, PATH: process.env.FORALL_HOST_PATH ?? process.env.PATH, NODE_OPTIONS: undefined };
  const nodes = process.env.FORALL_HOST_PATH === undefined ? [process.execPath] : [process.execPath, "node"];
  const words = [join(OUT, "rehearsal.cjs"), join(OUT, CACHE_FOLDER)];
  for (const node of nodes)
    if (spawnSync(node, words, { env, stdio: ["ignore", "ignore", "inherit"] }).status !== 0)
      console.warn(`No code cache could be made for ${node}. Forall works without one, but starts more slowly.`);
}

/** Gives the files that went into the bundle. */
async function bundle(file: string, options: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    outfile: join(OUT, file),
    bundle: true,
    platform: "node",
    target: "node22",
    mainFields: ["module", "main"],
    // The run-time dependencies are native or large. Outside the bundles, only the commands that use them pay for them.
    external: ["electron", ...Object.keys(manifest.dependencies)],
    logLevel: "warning",
    ...options,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function emptied(folder: string): string {
  rmSync(join(OUT, folder), { recursive: true, force: true });
  return join(OUT, folder);
}

/** Gives the files that went into the window. */
async function buildRenderer(): Promise<string[]> {
  const vite = await import("vite");
  const files: string[] = [];
  await vite.build({
    root: join(ROOT, "renderer"),
    logLevel: "warn",
    build: { outDir: emptied("renderer"), emptyOutDir: false },
    plugins: [{ name: "list-files", moduleParsed: ({ id }) => void files.push(id) }],
  });
  return files;
}

async function writeLibraryTypes(): Promise<void> {
  const { default: ts } = await import("typescript");
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, types: [] };
  ts.createProgram([join(ROOT, LIBRARY)], { ...options, ...emitting, rootDir: ROOT, outDir: emptied("types") }).emit();
}

await buildKernels();
const bundled = await Promise.all(Object.entries(BUNDLES).map(([file, options]) => bundle(file, options)));
stamp(CACHED);
emptied(CACHE_FOLDER);
for (const file of HIGHS_FILES) cpSync(join(HIGHS_FOLDER, file), join(OUT, file));
cpSync(join(ROOT, "examples"), emptied("examples"), { recursive: true });
if (process.argv[2] !== "main") {
  // The kernels hold the mathematical functions of their compiler's library.
  writeNotices(["node_modules/assemblyscript", "node_modules/highs", ...bundled.flat(), ...(await buildRenderer())]);
  await writeLibraryTypes();
  rehearse();
}
