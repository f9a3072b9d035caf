import { once } from "node:events";
import { formatDuration } from "../../../solver/numeric/format.ts";

const BAR_WIDTH = 24;
/** Quick work shows no progress at all. */
const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";

let progressShown = false;

function eraseProgress(): void {
  if (progressShown) process.stderr.write(ERASE_LINE);
  progressShown = false;
}

/** Names and notes may come from an archive, and must not be able to drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function print(text: string): void {
  eraseProgress();
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: object): void {
  eraseProgress();
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Keeps pace with the reader, so that long output never piles up in memory, and stops when the reader has gone. */
export async function printChunks(chunks: Iterable<string> | AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) {
    if (process.stdout.write(chunk)) continue;
    try {
      await once(process.stdout, "drain");
    } catch {
      return;
    }
  }
}

export function warn(text: string): void {
  eraseProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function progressBar(finished: number, total: number, secondsLeft: number | null = null): string {
  const filled = Math.floor((BAR_WIDTH * finished) / total);
  const left = secondsLeft === null ? "" : `, about ${formatDuration(1000 * Math.ceil(secondsLeft))} left`;
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${finished} of ${total}${left}`;
}

/** On a terminal, keeps a line of progress below the output for as long as the work goes on. */
export async function withProgress<Value>(describe: () => string, work: Promise<Value>): Promise<Value> {
  if (!process.stderr.isTTY) return work;
  const timer = setInterval(() => {
    process.stderr.write(ERASE_LINE + printable(describe()).slice(0, (process.stderr.columns || 80) - 1));
    progressShown = true;
  }, REDRAW_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    eraseProgress();
  }
}
