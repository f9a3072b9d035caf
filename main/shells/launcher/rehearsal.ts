/**
 * `node rehearsal.cjs FOLDER` writes the code caches for this Node. V8 compiles a function at its first call, so a cache
 * is taken after real work. It holds bytecode only: no value, and nothing of any problem.
 */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bundle, loadBundle } from "../../jobs/bundle.ts";
import type { Answering, SolvingKind } from "../../jobs/protocol.ts";

/** Small examples that between them take the usual paths. Each function in a cache adds to the time to load it. */
const EXAMPLES = [
  "paper-1-chebyshev",
  "paper-2-design-centring",
  "paper-3-watson-6",
  "paper-4-watson-2",
  "paper-5-watson-14",
  "chimneys",
  "enclosing-ball",
  "exp-float32",
  "fir-lowpass",
  "kink",
  "monotone-fit",
  "pid-margin",
  "robust-portfolio",
  "sign-two-intervals",
  "stein-still-ellipse",
];

const resources = import.meta.dirname;
const folder = process.argv[2];
const pathOf = (example: string): string => join(resources, "examples", `${example}.sip`);

/** The file appears whole or not at all, whoever else is reading or writing it. */
function writeCache({ script, cacheName }: Bundle): void {
  const scratch = join(folder, `${cacheName}.${process.pid}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(scratch, script.createCachedData(), { flush: true });
  renameSync(scratch, join(folder, cacheName));
}

/** Runs a bundle of the command line, which takes its words from this process. */
function runCommand<Exports>(bundle: string, ...words: string[]): Bundle<Exports> {
  process.argv.splice(2, Infinity, ...words);
  return loadBundle(resources, bundle);
}

function solveExamples(bundle: Bundle<Answering<SolvingKind>>): Bundle {
  for (const example of EXAMPLES) {
    const request = { text: readFileSync(pathOf(example), "utf8") };
    for (const kind of ["read", "solve"] as const) bundle.exports.answer({ kind, request });
  }
  return bundle;
}

const solveOne = ["solve", pathOf("paper-5-watson-14"), "--no-save"];
const bundles = [
  solveExamples(loadBundle(resources, "solver.cjs")),
  solveExamples(runCommand("solve.cjs", ...solveOne)),
  runCommand("commands.cjs", ...solveOne),
  loadBundle(resources, "views.cjs"),
];
process.once("beforeExit", () => bundles.forEach(writeCache));
