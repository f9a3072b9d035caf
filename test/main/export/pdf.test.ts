import { extractText, getDocumentProxy } from "unpdf";
import { describe, expect, test } from "vitest";
import { createExport } from "../../../main/export/formats.ts";
import { scalesOf } from "../../../main/export/pdf/layout/scales.ts";
import { crashed, exported, problemText, runOf, sourceOf, sweepOf } from "./samples.ts";

/** Reads a report with PDF.js, and checks what holds for all: pages are numbered, and text keeps within the margins. */
async function readBack(source, paper: "a4" | "letter" = "a4") {
  const bytes = await exported({ format: "pdf", paper }, source);
  const pdf = await getDocumentProxy(new Uint8Array(bytes));
  const pages = (await extractText(pdf)).text.map((page) => page.replace(/\s+/g, " "));
  const [, , width, height] = (await pdf.getPage(1)).view;
  pages.forEach((page, i) => expect(page).toContain(`Page ${i + 1} of ${pages.length}`));
  for (let number = 1; number <= pages.length; number++) {
    for (const item of (await (await pdf.getPage(number)).getTextContent()).items) {
      if (!("str" in item) || item.transform[1] !== 0 || item.str.trim() === "") continue;
      const [x, y] = item.transform.slice(4);
      expect(x > 45 && x + item.width < width - 40 && y > 25 && y < height - 45, item.str).toBe(true);
    }
  }
  return { bytes, pdf, pages, text: pages.join(" "), width };
}

const watson = runOf("paper-4-watson-2", { method: "smoothing", options: { "spg.eta": 2e5 } });

describe("the report of a run", () => {
  test("has the answer, the problem, the diagnosis and the way to repeat it", async () => {
    const { text, bytes, pdf } = await readBack(sourceOf([watson]));
    const { x1, x2 } = watson.result!.variables;
    const command = "forall solve paper-4-watson-2.sip --method smoothing --option spg.eta=200000";
    for (const part of [
      "Local minimum",
      "0.194466",
      "Proved feasible",
      `x1 ${x1} x2 ${x2}`,
      "Active points",
      "∇²L",
      "|f − final f|",
      "Smoothing ρ",
      "g (must be ≤ 0)",
      command,
      watson.id,
    ]) {
      expect(text).toContain(part);
    }
    expect(bytes.includes("/Subtype /Image")).toBe(false);
    expect(
      bytes
        .toString("latin1")
        .match(/\/BaseFont \/\S+/g)!
        .every((font) => font.includes("DejaVu")),
    ).toBe(true);
    const attached = async (name: string) => new TextDecoder().decode(await pdf.getAttachmentContent(name));
    expect([...(await pdf.getAttachments())!.keys()]).toEqual(["commands.txt", "paper-4-watson-2.sip"]);
    expect(await attached("commands.txt")).toBe(`${command}\n`);
    expect(await attached("paper-4-watson-2.sip")).toBe(problemText("paper-4-watson-2"));
  });

  test("prints users' text as it is, and all of a long note", async () => {
    const name = "<script>\\input{x} Émilie’s ρ ≤ ∞ ∀y∈Y (a)";
    const words = Array.from({ length: 1500 }, (_, i) => `word${i}`);
    const { text, pages } = await readBack(
      sourceOf([{ ...watson, name, note: `${words.join(" ")}\n${"x".repeat(900)}` }]),
    );
    expect(pages[0]).toContain(name);
    expect(text.match(/word\d+/g)).toEqual(words);
    expect(text.match(/x{9,}/g)!.join("").length).toBeGreaterThan(890);
  });

  test("carries a long table over pages, under its header", async () => {
    const text = "var x[1:300] in [1, 5]\nminimize sum(x[i], i = 1:300)\ny - x[1] <= 0 for y in [0, 2]";
    const { pages } = await readBack(sourceOf([runOf("wide", { text })]));
    const withVariables = pages.filter((page) => /x\[\d+\] \d/.test(page));
    expect(withVariables.length).toBeGreaterThan(1);
    for (const page of withVariables) expect(page).toContain("Variable Value");
    expect(new Set(withVariables.join(" ").match(/x\[\d+\]/g)).size).toBe(300);
  });

  test("says what went wrong, and claims no optimum", async () => {
    const infeasible = (await readBack(sourceOf([runOf("infeasible")]))).text;
    expect(infeasible).toMatch(/Infeasible.*violated by 0\.025.*What to try next/);
    expect(infeasible).not.toMatch(/(Local|Global) minimum|Solution/);
    expect((await readBack(sourceOf([crashed(watson)]))).text).toMatch(/Failed.*ran out of memory.*forall solve/);
  });

  test("is written without its pictures where they fail", async () => {
    const source = { ...sourceOf([watson]), inspect: () => Promise.reject(new Error("The worker hung.")) };
    expect((await readBack(source)).text).toContain("could not be drawn: The worker hung.");
  });

  test("fits American paper too", async () => {
    expect((await readBack(sourceOf([watson]), "letter")).width).toBe(612);
  });
});

describe("a comparison", () => {
  test("shows how a few runs differ", async () => {
    const edited = problemText("paper-5-watson-14").replace("[0, 1]", "[0, 2]");
    const runs = [
      runOf("paper-5-watson-14"),
      runOf("paper-5-watson-14", { text: edited, method: "smoothing", parameters: { c: 2 } }),
    ];
    const { text } = await readBack(sourceOf([...runs, crashed(runs[0])]));
    for (const part of [
      "Comparison of 3 runs",
      "parameter c 1.5 2",
      "Distance from each run's last objective",
      "Time (ms)",
      "as it differs from",
      "for y in [0, 2]",
      "ran out of memory",
      "_2.sip --method smoothing --set c=2",
    ]) {
      expect(text).toContain(part);
    }
    expect(text).not.toContain("Performance profiles");
  });

  test("names revisions, and shows each text as it differs from the one before, under any name", async () => {
    const versions = [1, 2, 3].map((end) => problemText("paper-5-watson-14").replace("[0, 1]", `[0, ${end}]`));
    const runs = [
      ...versions.slice(0, 2).map((text, k) => runOf("old", { text }, { revision: k + 4 })),
      runOf("copy", { text: versions[2] }),
      runOf("needle"),
    ];
    const { text } = await readBack(sourceOf(runs));
    expect(text).toContain("old_2.sip (revision 5, #2), as it differs from old.sip (revision 4, #1)");
    expect(text).toContain("copy.sip (#3), as it differs from old_2.sip (revision 5, #2)");
    expect(text).not.toContain("needle.sip (#4), as it differs");
  });

  test("profiles methods over problems, with a wrong answer as a failure", async () => {
    const runs = ["paper-1-chebyshev", "paper-3-watson-6", "paper-5-watson-14"].map((name) => runOf(name));
    const rivals = runs.map((run, i) => ({
      ...run,
      method: "grid" as const,
      objective: run.objective! + (i === 0 ? 1 : 0),
    }));
    expect((await readBack(sourceOf([...runs, ...rivals]))).text).toMatch(
      /Performance profiles.*auto 3 of 3.*grid 2 of 3/,
    );
  });

  test("of too many runs is refused before it starts", async () => {
    await expect(createExport({ format: "pdf" }, { ...sourceOf([]), count: 2001 })).rejects.toThrow("limit");
  });
});

test("the letters and signs of a paper are printed, in every font", async () => {
  const words = "𝑥 ⩽ 𝜃 ⩾ ℎ";
  const run = runOf(words, { text: `# ${words}\n${problemText("paper-5-watson-14")}` }, { note: words });
  const { text } = await readBack(sourceOf([run]));
  expect(text.normalize("NFKC").match(/x [≤⩽] θ [≥⩾] h/g)!.length).toBeGreaterThanOrEqual(4);
  expect(text).toMatch(/# x ≤ θ ≥/);
});

test("a constraint that dwarfs its approach to 0 has the screen's magnified axis", async () => {
  const run = runOf("steep", { text: "var x\nminimize x\n1 - x - exp(-30*y) * 1e9 - y <= 0 for y in [0, 2]" });
  expect((await readBack(sourceOf([run]))).text).toMatch(/-1e\+?[789] -\S+ .*-(1|10|100) 0 /);
});

test("the report of a sweep lists each run, and the command", async () => {
  const { text } = await readBack(sweepOf(["paper-5-watson-14"], ["auto"], { c: [1, 2, 3] }));
  const rows = [...text.matchAll(/#\d (\d) solved Proved optimal Proved feasible (\S+)/g)];
  expect(rows.map(([, c, objective]) => Number((Number(objective) / Number(c)).toFixed(5)))).toEqual([2, 2, 2]);
  expect(text).toContain("forall sweep paper-5-watson-14.sip --method auto --vary c=1,2,3");
});

test.each([
  ["linear", []],
  ["linear", [3, 3 + 1e-15]],
  ["linear", [-1e-17, 0]],
  ["linear", [-1e290, 1e290]],
  ["log", [1e-300, 1e35]],
  ["log", [100]],
] as const)("a %s axis for %j holds its values between distinct ticks", (scale, values) => {
  const series = [{ label: "", x: values.map((_, k) => k), y: values, style: "points" as const }];
  const [, { share, ticks }] = scalesOf({ title: "", x: { label: "" }, y: { label: "", scale }, series });
  expect(new Set(ticks.map(({ label }) => label)).size).toBe(Math.max(ticks.length, 2));
  for (const value of values) expect(Math.abs(share(value) - 0.5)).toBeLessThan(0.5001);
  for (const tick of ticks) expect(share(Number(tick.label))).toBeCloseTo(tick.share, 6);
});

test("a report has the pictures that the problem's form calls for, and names where a constraint is undefined", async () => {
  const loop = `var k in [0, 5] start 0.1
maximize k
abs(1 + k/(j*w + 1)^3) >= 0.5 for w in [0.01, 100]
stable: real(s) <= 0 for s in roots((s + 1)^3 + k)`;
  const { text } = await readBack(sourceOf([runOf("loop", { text: loop })]));
  for (const part of [
    "Nyquist curve",
    "|1 + L| < 0.5",
    "magnitude (dB)",
    "phase (degrees)",
    "Poles under the constraint",
  ])
    expect(text).toContain(part);
  const run = runOf("root", { text: "var x\nminimize x\nx >= y for y in [-1, 1]" });
  const pictured = async (text) => (await readBack(sourceOf([{ ...run, request: { text } }]))).text;
  expect(await pictured(run.request.text)).not.toContain("undefined");
  expect(await pictured("var x\nminimize x\nx >= sqrt(y) for y in [-1, 1]")).toContain("undefined");
});
