import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import svelte from "eslint-plugin-svelte";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

const folder = (...names) => `(^|/)(${names.join("|")})/`;
const NODE = `^(node:|(${builtinModules.join("|")})$)`;
const ELECTRON = "^electron$";
const SQLITE = "^better-sqlite3$";

/** Forbids the files of one layer to import what matches any of the patterns. */
function layer(files, ...patterns) {
  const message = "Imports go one way: shells → api → workbench → jobs, db, export → solver.";
  const restricted = patterns.map((pattern) => ({
    message,
    ...(typeof pattern === "string" ? { regex: pattern } : pattern),
  }));
  return { files: [files], rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: restricted }] } };
}

export default defineConfig(
  { ignores: ["out/", "release/", "test-results/", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  { files: ["**/*.svelte", "**/*.svelte.ts"], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { files: ["renderer/**", "test/**"], languageOptions: { globals: globals.browser } },
  { ignores: ["renderer/**", "solver/**"], languageOptions: { globals: globals.node } },
  {
    files: ["{solver,db,main,renderer,scripts}/**/*.{ts,svelte}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  { files: ["solver/**"], rules: { "no-restricted-globals": ["error", "process", "Buffer", "window", "document"] } },
  layer("solver/**", NODE, ELECTRON, SQLITE, folder("db", "main", "renderer")),
  layer("db/**", ELECTRON, folder("main", "renderer")),
  layer("main/**", ELECTRON, SQLITE, folder("renderer")),
  layer("main/jobs/**", ELECTRON, SQLITE, folder("db", "export", "workbench", "api", "shells", "renderer")),
  layer("main/export/**", ELECTRON, SQLITE, folder("jobs", "workbench", "api", "shells", "renderer")),
  layer("main/workbench/**", ELECTRON, SQLITE, folder("api", "shells", "renderer")),
  layer("main/api/**", ELECTRON, SQLITE, folder("shells", "renderer")),
  // Importing Electron starts a download where there is no binary, so the modules that tests load take only its types.
  layer("main/shells/electron/**", { regex: ELECTRON, allowTypeImports: true }, SQLITE, folder("renderer")),
  layer("main/shells/electron/main.ts", SQLITE, folder("renderer")),
  layer(
    "renderer/**",
    NODE,
    ELECTRON,
    SQLITE,
    "/db/",
    "/main/(?!api/)",
    { regex: "/main/api/", allowTypeImports: true },
    // The files directly in solver/ and its report/ folder hold declarations and wording, and generate no code.
    { regex: "/solver/(?!language/|report/|experiments/|(options|problem|result)\\.ts$)", allowTypeImports: true },
  ),
);
