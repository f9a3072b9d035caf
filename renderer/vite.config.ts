import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig, type Plugin } from "vite";

/** KaTeX lists each font in three formats. Every browser that can run the window reads the first. */
const onlyWoff2: Plugin = {
  name: "only-woff2",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("katex.min.css") ? code.replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, "") : null,
};

export default defineConfig({
  base: "./",
  plugins: [onlyWoff2, svelte()],
  worker: { format: "es" },
  build: {
    // The first versions that understand light-dark(), on which the themes rest.
    target: ["chrome123", "firefox125", "safari17.5"],
    assetsInlineLimit: 0,
    // What the first screen needs comes in one script and one style sheet, not in thirty requests.
    cssCodeSplit: false,
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: "window", tags: ["$initial"] }] } } },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
  },
});
