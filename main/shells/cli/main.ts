import { Pool } from "../../jobs/pool.ts";
import { workerFile } from "../../workbench/places.ts";

const resources = import.meta.dirname;
const pool = new Pool({ file: workerFile(resources) }, 1);

async function main(): Promise<void> {
  // The worker takes longest to start, and can load while this thread does.
  if (["sweep", "verify", "paper"].includes(process.argv[2])) pool.warm();
  const { runProgram } = await import("./program.ts");
  try {
    process.exitCode = await runProgram(process.argv.slice(2), { resources, pool });
  } finally {
    // Ending by itself, rather than by `process.exit`, the process first writes all that it has printed.
    await pool.close();
  }
}

void main();
