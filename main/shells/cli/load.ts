import { type Bundle, loadBundle } from "../../jobs/bundle.ts";

/** Starts the command line, from the bundle that suits this process's arguments. */
export function loadProgram(resources: string): Bundle {
  return loadBundle(resources, process.argv[2] === "solve" ? "solve.cjs" : "commands.cjs");
}
