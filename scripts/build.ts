/** Builds the product into `out`, or the folder that FORALL_OUT names. With the argument `main`, only what Node runs. */
import { build, type BuildOptions } from "esbuild";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../package.json" with { type: "json" };

const root = resolve(import.meta.dirname, "..");
const out = resolve(root, process.env.FORALL_OUT ?? "out");

const LIBRARY = "main/shells/library/main.ts";

const COMMON_JS: BuildOptions = {
  format: "cjs",
  define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
  // Left to Node, a dynamic import of a package would start its second, slower module loader.
  supported: { "dynamic-import": false },
};

const BUNDLES: Record<string, BuildOptions> = {
  "forall.cjs": { ...COMMON_JS, entryPoints: ["main/shells/launcher/main.ts"], target: "node18" },
  "cli.cjs": { ...COMMON_JS, entryPoints: ["main/shells/cli/main.ts"] },
  "worker.cjs": { ...COMMON_JS, entryPoints: ["main/jobs/worker.ts"] },
  "electron.cjs": { ...COMMON_JS, entryPoints: ["main/shells/electron/main.ts"] },
  "library.js": { format: "esm", entryPoints: [LIBRARY], target: "node20" },
};

async function bundle(file: string, options: BuildOptions): Promise<void> {
  if (!existsSync(join(root, String(options.entryPoints)))) return console.warn(`Skipped ${file}: no entry yet.`);
  await build({
    absWorkingDir: root,
    outfile: join(out, file),
    bundle: true,
    platform: "node",
    target: "node22",
    mainFields: ["module", "main"],
    // The run-time dependencies are native or large. Outside the bundles, only the commands that use them pay for them.
    external: ["electron", ...Object.keys(manifest.dependencies)],
    logLevel: "warning",
    ...options,
  });
}

function copyExamples(): void {
  if (!existsSync(join(root, "examples"))) return;
  rmSync(join(out, "examples"), { recursive: true, force: true });
  cpSync(join(root, "examples"), join(out, "examples"), { recursive: true });
}

async function buildRenderer(): Promise<void> {
  const vite = await import("vite");
  await vite.build({
    root: join(root, "renderer"),
    logLevel: "warn",
    build: { outDir: join(out, "renderer"), emptyOutDir: true },
  });
}

const bundles = await Promise.allSettled(Object.entries(BUNDLES).map(([file, options]) => bundle(file, options)));
copyExamples();
if (process.argv[2] !== "main") await buildRenderer();
// esbuild has already printed the reasons.
if (bundles.some(({ status }) => status === "rejected")) process.exitCode = 1;
