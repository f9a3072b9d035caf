/** Exports, read by the programs that they are for. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { extractText } from "unpdf";
import { afterAll, expect, test } from "vitest";
import { COPY_FORMATS } from "../../../renderer/result/copy-formats.ts";
import { crashed, exported, runOf, sourceOf } from "./samples.ts";

const folder = mkdtempSync(join(tmpdir(), "forall-readers-"));
afterAll(() => rmSync(folder, { recursive: true }));

const has = (program: string, word: string) =>
  process.env.FORALL_REQUIRE_READERS !== undefined || spawnSync(program, [word]).status === 0;

function run(program: string, ...words: string[]) {
  const { status, stdout, stderr, error } = spawnSync(program, words, { cwd: folder, encoding: "utf8" });
  expect(status, `${error ?? ""}${stdout?.slice(-1500)}${stderr}`).toBe(0);
  return stdout;
}

test.runIf(has("kpsewhich", "booktabs.sty")).each([8, 60])(
  "pdflatex sets a table of %i awkward names",
  async (count) => {
    const watson = { ...runOf("paper-5-watson-14"), objective: 3.25 };
    const names = ["\\input{x} 5% & $a_b #1", '[1] *~^`<>|"--', "𝑥 ⩽ 𝜃 ρ≥∞ x²", "Müller ± × ° − …", "ℝ → ℓ₂"];
    const runs = Array.from({ length: count }, (_, k) => ({ ...watson, problem: names[k % names.length] }));
    writeFileSync(join(folder, "table.tex"), await exported({ format: "latex" }, sourceOf([...runs, crashed(watson)])));
    const document = String.raw`\documentclass{article}\usepackage{booktabs,longtable}\begin{document}\input{table}\end{document}`;
    writeFileSync(join(folder, "paper.tex"), document);
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex");
    const { text } = await extractText(new Uint8Array(readFileSync(join(folder, "paper.pdf"))), { mergePages: true });
    expect(text.replace(/\s/g, "").match(/3\.25/g)).toHaveLength(count);
    expect(text.replace(/\s/g, "")).toMatch(/\\input\{x\}5%&.*x≤θρ≥∞/);
  },
);

test.runIf(has("octave-cli", "--version"))(
  "Octave reads the MATLAB text back to the last bit, in the right shapes",
  () => {
    const cube = [0, 1].map((i) => [0, 1, 2].map((j) => [0, 1, 2, 3].map((k) => 100 * i + 10 * j + k + 0.1)));
    const variables = {
      θ: 0.1 + 0.2,
      end: -5e-324,
      c: [1 / 3, -1e300],
      M: [
        [1, -2, 3],
        [4, 5, -6],
      ],
      T: cube,
    };
    const probes = "theta, end_, size(c), c(1), c(2), size(M), M(1, 2), M(2, 3), size(T), T(2, 3, 4), T(1, 2, 3)";
    writeFileSync(
      join(folder, "answer.m"),
      `${COPY_FORMATS.MATLAB({ variables, blocks: [] })}\nprintf("%.17g ", ${probes});`,
    );
    const printed = run("octave-cli", "--norc", "--no-history", "--quiet", "answer.m").trim().split(" ").map(Number);
    expect(printed).toEqual([0.1 + 0.2, -5e-324, 2, 1, 1 / 3, -1e300, 2, 3, -2, -6, 2, 3, 4, 123.1, 12.1]);
  },
);
