import { parse } from "csv-parse/sync";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EXAMPLE, forall, problemFile, start } from "../product.ts";
import { ENDLESS, temporaryFolder, TEXT } from "../support.ts";

function fileWith(content: string | Uint8Array, name = "typed.sip") {
  const file = join(temporaryFolder(), name);
  writeFileSync(file, content);
  return file;
}

describe("solve", () => {
  test("prints a line a file in their order, and stores what it printed", async () => {
    const data = temporaryFolder();
    const { status, records } = await forall(
      "solve",
      problemFile("fir-lowpass"),
      EXAMPLE,
      problemFile("infeasible"),
      EXAMPLE,
      "--json",
      "--data",
      data,
    );
    expect(status).toBe(1);
    expect(records.map((run) => `${run.problem} ${run.status}`)).toEqual([
      "fir-lowpass solved",
      "paper-5-watson-14 solved",
      "infeasible infeasible",
      "paper-5-watson-14 solved",
    ]);
    expect(records[1]).toMatchObject({
      method: "auto",
      objective: expect.closeTo(3, 6),
      feasibility: { verdict: "proved" },
    });

    const stored = (await forall("runs", "--json", "--data", data)).records;
    expect(stored.map(({ id }) => id).sort()).toEqual(records.map(({ id }) => id).sort());
    expect(
      (await forall("runs", "--json", "--status", "infeasible", "--since", "2020-01-01", "--data", data)).records,
    ).toMatchObject([{ id: records[2].id }]);
    expect((await forall("show", records[1].id.slice(0, 8), "--json", "--data", data)).records).toMatchObject([
      { ...records[1], request: { text: TEXT } },
    ]);
  });

  test("the history tells which values took the place of the text's own", async () => {
    const data = temporaryFolder();
    const [{ id }] = (await forall("solve", EXAMPLE, "--set", "c=2", "--seed", "7", "--json", "--data", data)).records;
    await forall("annotate", id, "--note", "as in the draft", "--data", data);
    expect((await forall("runs", "--data", data)).stdout).toMatch(/solved .* c=2 seed=7\n/);
    const { stdout } = await forall("show", id, "--data", data);
    expect(stdout).toContain(`Run: ${id}`);
    expect(stdout).toContain("Parameters given: c=2\nOptions given: seed=7\nNote: as in the draft\n");
  });

  test("takes settings as people type them, and standard input", async () => {
    const data = temporaryFolder();
    const solving = start(
      "solve",
      "-",
      "--set",
      "c=pi/2",
      "--option",
      "strict=true",
      "--seed",
      "1e3",
      "--json",
      "--no-save",
      "--data",
      data,
    );
    solving.child.stdin!.end(Buffer.from(`\uFEFF${TEXT}`, "utf16le"));
    expect(await solving.ended).toMatchObject({
      status: 0,
      records: [{ objective: expect.closeTo(Math.PI, 6), options: { strict: true, seed: 1000 } }],
    });
    expect(readdirSync(data)).toEqual([]);
  });

  test("sums a run up for people", async () => {
    const { stdout } = await forall("solve", EXAMPLE, "--no-save");
    expect(stdout).toMatch(
      /^paper-5-watson-14: Solved, objective (3|2\.99999).*\n +(Proved optimal|Local optimum).*\n +Proved feasible[^]*x2 = 0\.4054[^]*Active points/,
    );
  });

  test("locates the faults of every file, and solves none", async () => {
    const data = temporaryFolder();
    const bad = fileWith("var x\nminimize z\n");
    const { status, stdout, stderr } = await forall("solve", EXAMPLE, bad, "absent.sip", "--data", data);
    expect([status, stdout, readdirSync(data)]).toEqual([2, "", []]);
    expect(stderr.split("\n")).toEqual([
      expect.stringContaining(`${bad}:2:10: `),
      "minimize z",
      "         ^",
      "absent.sip: There is no such file.",
      "",
    ]);
  });

  test("returns its best point at the time limit", async () => {
    const { status, records } = await forall("solve", fileWith(ENDLESS), "--time-limit", "0.3", "--json", "--no-save");
    expect(records).toMatchObject([{ objective: expect.any(Number), options: { timeLimit: 0.3 } }]);
    expect(status).toBe(records[0].status === "solved" ? 0 : 1);
  });

  test.skipIf(process.platform === "win32")("stores a run that Ctrl+C stops as cancelled", async () => {
    const data = temporaryFolder();
    const solving = start("solve", EXAMPLE, fileWith(ENDLESS), "--jobs", "1", "--json", "--data", data);
    await solving.lines(1);
    solving.child.kill("SIGINT");
    expect(await solving.ended).toMatchObject({ status: 1, records: [{ status: "solved" }, { status: "cancelled" }] });
    expect((await forall("runs", "--json", "--data", data)).records[0].status).toBe("cancelled");
  });

  test("refuses a file past the limit", async () => {
    expect(await forall("solve", fileWith(Buffer.alloc(9e6, "#")), "--no-save")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("limit of 2 MB"),
    });
  });
});

test.concurrent.each([
  ["solve FILE --set c=0,5", /--set c: .*0,5/],
  ["solve FILE --set d=1", /\bd\b/],
  ["solve FILE --set c", /NAME=VALUE/],
  ["solve FILE --option speed=1", /no option "speed"/],
  ["solve FILE --starts 0", /--starts: .*from 1/],
  ["solve FILE --method newton", /choices are auto/],
  ["sweep FILE --vary c=1:1e6", /limit of 100,000/],
  ["sweep FILE --vary d=1,2", /no parameter d/],
  ["sweep FILE --shard 0/2", /from 1 to n/],
  ["runs --since 2025-02-30", /Write a date/],
  ["slove", /Did you mean solve/],
])("forall %s exits with 2", async (command, message) => {
  const words = command.split(" ").map((word) => (word === "FILE" ? EXAMPLE : word));
  expect(await forall(...words, ...(words.includes(EXAMPLE) ? ["--no-save"] : []))).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("verify proves one point, refutes another, and wants every variable", async () => {
  const verify = (...at: string[]) => forall("verify", EXAMPLE, ...at.flatMap((value) => ["--at", value]), "--json");
  expect(await verify("x1=-log(1.5)", "x2=log(1.5)")).toMatchObject({
    status: 0,
    records: [{ feasibility: { verdict: "proved" } }],
  });
  const refuted = { verdict: "violated", worst: expect.closeTo(1 - Math.exp(-1), 9), at: { index: [1] } };
  expect(await verify("x1=-1", "x2=0")).toMatchObject({ status: 1, records: [{ feasibility: refuted }] });
  expect(await verify("x1=0")).toMatchObject({ status: 2, stderr: expect.stringContaining("x2") });
});

describe("sweep", () => {
  test("in two shards on two histories, merged, gives 2c for every run", async () => {
    const merged = temporaryFolder();
    const archives = await Promise.all(
      ["1/2", "2/2"].map(async (shard) => {
        const data = temporaryFolder();
        const archive = join(data, "shard.forall");
        expect((await forall("sweep", EXAMPLE, "--vary", "c=1:0.25:3", "--shard", shard, "--data", data)).status).toBe(
          0,
        );
        expect((await forall("export", "--format", "archive", "--out", archive, "--data", data)).status).toBe(0);
        return archive;
      }),
    );
    const { records } = await forall("import", ...archives, archives[0], "--json", "--data", merged);
    expect(records).toMatchObject([
      { runs: 5, sweeps: 1 },
      { runs: 4, sweeps: 0 },
      { runs: 0, knownRuns: 5 },
    ]);

    const sweeps = (await forall("sweeps", "--json", "--data", merged)).records;
    expect(sweeps).toMatchObject([{ state: "finished", total: 9, solved: 9 }]);
    const table = join(merged, "runs.csv");
    await forall("export", "--sweep", sweeps[0].id.slice(0, 8), "--out", table, "--data", merged);
    const rows: { objective: string }[] = parse(readFileSync(table), { columns: true, bom: true });
    expect(rows.map(({ objective }) => Number(objective))).toEqual(
      rows.map((_, step) => expect.closeTo(2 * (1 + step / 4), 6)),
    );
    expect(rows).toHaveLength(9);
  });

  test("varies options and methods, in order; once finished it runs anew unless told to resume", async () => {
    const words = [
      "sweep",
      EXAMPLE,
      "--vary",
      "spg.rho0=10,100",
      "--method",
      "smoothing,grid",
      "--json",
      "--data",
      temporaryFolder(),
    ];
    const { records } = await forall(...words);
    expect(records.map((run) => `${run.method} ${run.options["spg.rho0"]} ${run.varied["spg.rho0"]}`)).toEqual([
      "smoothing 10 10",
      "smoothing 100 100",
      "grid 10 10",
      "grid 100 100",
    ]);
    expect((await forall(...words, "--resume")).records).toEqual([]);
    expect((await forall(...words)).records).toHaveLength(4);
  });
});

test("runs are annotated, found by their tags, and exported to standard output", async () => {
  const data = ["--data", temporaryFolder()];
  const [{ id }] = (await forall("solve", EXAMPLE, EXAMPLE, "--json", ...data)).records;
  await forall("annotate", id, "--name", "best", "--tag", "a", "--tag", "b", "--star", ...data);
  await forall("annotate", id, "--untag", "a", ...data);
  const { stdout } = await forall("export", "--format", "csv", "--out", "-", "--tag", "b", "--starred", ...data);
  expect(parse(stdout, { columns: true, bom: true })).toMatchObject([{ id, name: "best", tags: "b" }]);
});

test("a refused export or import changes nothing", async () => {
  const data = temporaryFolder();
  const old = fileWith("an old table", "runs.csv");
  expect(await forall("export", "--out", old, "beef", "--data", data)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("No run has the id"),
  });
  expect(readFileSync(old, "utf8")).toBe("an old table");
  expect((await forall("export", "--format", "csv", "--out", join(data, "forall.db"), "--data", data)).status).toBe(2);
  expect(await forall("import", old, "--data", data)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a Forall archive"),
  });
});
