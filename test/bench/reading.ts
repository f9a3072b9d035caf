// How reading grows with the text, and how soon a text past a limit is refused. Each case has a fresh process
// whose heap is capped at 1 GB. Times are the CPU time of the reading thread, which other load disturbs least.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { GROWING, OVERSIZED } from "../solver/language/oversized.ts";

const READER = `
  import { readFileSync } from "node:fs";
  import { checkProblem } from "./solver/language/index.ts";
  const text = readFileSync(process.argv[2], "utf8");
  const before = process.memoryUsage.rss();
  const times = [];
  let errors;
  for (let i = 0; i < Number(process.argv[3]); i++) {
    const [cpu, wall] = [process.threadCpuUsage(), performance.now()];
    ({ errors } = checkProblem(text));
    const { user, system } = process.threadCpuUsage(cpu);
    times.push({ cpu: (user + system) / 1000, wall: performance.now() - wall });
  }
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
  console.log(JSON.stringify({ times, megabytes, message: errors[0]?.message }));
`;

const root = join(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "forall-reading-"));
const [reader, input] = [join(folder, "reader.cjs"), join(folder, "problem.sip")];

function measure(text, repeats = 1) {
  writeFileSync(input, text);
  return JSON.parse(
    execFileSync(process.execPath, ["--max-old-space-size=1024", reader, input, String(repeats)], { encoding: "utf8" }),
  );
}

function table(columns, rows) {
  console.log(
    [columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n") + "\n",
  );
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const cost = ({ times, megabytes }) => `${times[0].cpu.toFixed(0)} ms, ${Math.max(0, megabytes).toFixed(0)} MB`;

try {
  buildSync({ stdin: { contents: READER, resolveDir: root }, bundle: true, platform: "node", outfile: reader });
  const problems = join(root, "test/problems");
  const paper = readdirSync(problems).filter((file) => /^(paper|fir-long).*\.sip$/.test(file));
  table(
    ["Problem", "First reading (wall clock)", "Median of 7 (wall clock)"],
    paper.map((file) => {
      const times = measure(readFileSync(join(problems, file), "utf8"), 7).times.map(({ wall }) => wall);
      return [file, `${times[0].toFixed(1)} ms`, `${median(times).toFixed(2)} ms`];
    }),
  );
  table(
    ["Text", "19 kB", "190 kB", "1.9 MB"],
    Object.entries(GROWING).map(([name, make]) => {
      const results = [19e3, 19e4, 19e5].map((size) => measure(make(size)));
      return [name, ...results.map((result) => result.message ?? cost(result))];
    }),
  );
  table(
    ["Past a limit", "Refused after"],
    Object.entries(OVERSIZED).map(([name, [make]]) => {
      const result = measure(make());
      return [name, result.message?.includes("limit") ? cost(result) : `not refused: ${result.message}`];
    }),
  );
} finally {
  rmSync(folder, { recursive: true });
}
