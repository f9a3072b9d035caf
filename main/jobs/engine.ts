/** Tunes V8 for jobs that mostly end within milliseconds. It must be imported before the solver. */
import { setFlagsFromString } from "node:v8";

const FLAGS = [
  "--always-sparkplug",
  // Optimising what will run for another millisecond costs more than it saves. Long jobs soon pass these counts.
  "--invocation-count-for-maglev=3000",
  "--invocation-count-for-turbofan=100000",
  "--wasm-wrapper-tiering-budget=20000",
  // Waking other threads takes longer than collecting so small a heap.
  "--no-parallel-scavenge",
  "--no-concurrent-array-buffer-sweeping",
];

// Flags come and go between versions, and these were measured with Node 24's. Electron's V8 is left as it is.
if (process.versions.v8.startsWith("13.") && !process.versions.electron) setFlagsFromString(FLAGS.join(" "));
