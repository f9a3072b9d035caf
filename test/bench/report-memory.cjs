if (process.getBuiltinModule("node:worker_threads").isMainThread) {
  process.on("exit", () => process.stderr.write(`${process.resourceUsage().maxRSS} kB\n`));
}
