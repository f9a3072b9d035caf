/** The database under SIGKILL and under several writers. A lost run or a failed integrity check ends this with an error. */
import { concurrencyTrial, killTrial } from "../main/trials.ts";
import { heading, row, scratchFolder } from "./measure.ts";

heading("Trial", "Outcome");
const { kills, reported, interrupted, stored } = await killTrial(scratchFolder(), 50, 5000);
row(
  `SIGKILL at ${kills} random moments of one sweep`,
  `integrity check passed each time; all ${reported} runs reported as finished were there; ${interrupted} were interrupted; ${stored} runs at the end, each value once`,
);
const together = await concurrencyTrial(scratchFolder(), 2000);
row(
  "The window and two sweeps at once",
  `all ${together.stored} runs stored, ${together.fromWindow} of them the window's; no error`,
);
