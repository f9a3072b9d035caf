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

/** The layers of the solver, lowest first. The files directly in solver/ stand between `drive` and `views`. */
const SOLVER_LAYERS = [
  ["numeric"],
  ["expression"],
  ["model"],
  ["evaluate", "language"],
  ["separate", "subsolve", "certify"],
  ["methods", "diagnose"],
  ["drive"],
];
const SOLVER_ENTRIES =
  "^(\\.\\./)+(solve|large/(sparse|robust|rows|findings)|in-decibels|reading|verify|result|present|named-values)\\.ts$";
const OUTSIDE_SOLVER = [NODE, ELECTRON, SQLITE, folder("db", "main", "renderer")];

/** Forbids a folder of the solver to import the folders named, or anything above all of the layers. */
function solverLayer(name, forbidden) {
  const message = "The solver's imports go downward only; docs/architecture.md has the layers.";
  const patterns = [`^(\\.\\./)+(${[...forbidden, "views"].join("|")})/`, SOLVER_ENTRIES];
  return layer(`solver/${name}/**`, ...OUTSIDE_SOLVER, ...patterns.map((regex) => ({ regex, message })));
}

export default defineConfig(
  { ignores: ["out/", "release/", "test-results/", "**/*.generated.*"] },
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
  {
    files: ["solver/**", "main/jobs/**", "main/shells/{cli,launcher,library}/**"],
    ignores: ["solver/views/{experiments,charts}/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["Map.groupBy", "Object.groupBy", "Promise.withResolvers"].map((name) => {
          const [object, property] = name.split(".");
          return { object, property, message: "Solving runs on Node 20 too, which lacks this." };
        }),
      ],
    },
  },
  layer("solver/**", ...OUTSIDE_SOLVER),
  layer("solver/{,large/}*.ts", ...OUTSIDE_SOLVER, folder("views")),
  SOLVER_LAYERS.flatMap((names, k) => names.map((name) => solverLayer(name, SOLVER_LAYERS.slice(k + 1).flat()))),
  // The proofs share nothing with the methods but the problem. That independence is what makes them a check.
  solverLayer(
    "certify",
    SOLVER_LAYERS.slice(3)
      .flat()
      .filter((name) => name !== "certify"),
  ),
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
    // These parts of the solver hold declarations and wording, and generate no code.
    {
      regex:
        "/solver/(?!language/|views/(report|experiments|charts)/|(model/(options|problem|naming)|numeric/format|result)\\.ts$)",
      allowTypeImports: true,
    },
  ),
);
