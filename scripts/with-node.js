/** Runs `with-node.ts`, which Node 20 cannot read as it is. */
import { buildSync } from "esbuild";
import { join } from "node:path";

const { outputFiles } = buildSync({
  entryPoints: [join(import.meta.dirname, "with-node.ts")],
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  define: { "import.meta.dirname": JSON.stringify(import.meta.dirname) },
  write: false,
});
await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
