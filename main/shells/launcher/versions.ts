/** The SQLite driver crashes the process before Node 22, and the PDF library needs the `require` of 22.12. */
export const NODE_FOR_HISTORY = "22.12";
/** The first to run TypeScript files as they are. */
export const NODE_FOR_SOURCES = "22.18";
/** The first with `process.getBuiltinModule`. */
export const NODE_FOR_SOLVING = "20.16";

export function hasNode(least: string): boolean {
  const [[major, minor], [leastMajor, leastMinor]] = [process.versions.node, least].map((version) =>
    version.split(".").map(Number),
  );
  return major > leastMajor || (major === leastMajor && minor >= leastMinor);
}

/** The oldest Node on which a command line runs. */
export function nodeNeeded([command, ...rest]: readonly string[]): string {
  const keepsNothing =
    command === "solve"
      ? rest.includes("--no-save")
      : [undefined, "verify", "help", "--help", "-h", "--version", "-V"].includes(command);
  return keepsNothing ? NODE_FOR_SOLVING : NODE_FOR_HISTORY;
}
