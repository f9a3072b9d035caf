import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createExport } from "../../../main/export/formats.ts";
import type { ExportSettings } from "../../../main/export/settings.ts";
import type { ExportSource } from "../../../main/export/source.ts";
import { crashed, exported, runOf, sourceOf, sweepOf } from "./samples.ts";

async function readBack(source: ExportSource, settings: Omit<ExportSettings, "format"> = {}, delimiter = ",") {
  const bytes = await exported({ format: "csv", ...settings }, source);
  return parse<Record<string, string>>(bytes, { bom: true, columns: true, delimiter });
}

const watson = runOf("paper-5-watson-14");

describe("the table of runs", () => {
  test("has a row a run, with the varied parameter beside the objective", async () => {
    const rows = await readBack(sweepOf(["paper-5-watson-14"], ["auto"], { c: [1, 2, 3] }));
    expect(rows.map((row) => row["param.c"])).toEqual(["1", "2", "3"]);
    for (const row of rows) expect(Number(row.objective)).toBeCloseTo(2 * Number(row["param.c"]), 5);
    expect(rows[0]).toMatchObject({ status: "solved", verdict: "proved", "option.spg.eta": "200000" });
    expect(rows[0]).not.toHaveProperty(["option.tolerance"]);
  });

  test.each([",", ";", "\t"] as const)(
    "written with %j, it holds no formula for a reader of another mark",
    async (separator) => {
      const notes = ["a;=1+1;b", "a,=1+1,b", "a\t@SUM(1)", 'a; "=1+1', "a\n=1+1", "a;;-B1,+B2"];
      const source = sourceOf(notes.map((note) => ({ ...watson, note })));
      const text = (await exported({ format: "csv", separator }, source)).toString();
      for (const other of ",;\t".replace(separator, "")) {
        const cells = text.split(new RegExp(`[${other}\\r\\n]`));
        expect(cells.filter((cell) => /^[\s"]*([=@]|[+-]B)/.test(cell))).toEqual([]);
      }
      expect((await readBack(source, { separator }, separator)).map(({ note }) => note.replaceAll("'", ""))).toEqual(
        notes,
      );
    },
  );

  test("starts with a byte order mark and ends its lines as Excel does", async () => {
    const text = (await exported({ format: "csv" }, sourceOf([watson]))).toString();
    expect(text).toMatch(/^\ufeffid,problem,name,method,[^\n]*\r\n[^\n]*\r\n$/);
  });

  test("keeps every bit of a number, in either decimal mark", async () => {
    const numbers = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { numRuns: 300, seed: 1 });
    const source = sourceOf(numbers.map((objective) => ({ ...watson, objective })));
    const expected = numbers.map((value) => value + 0);
    expect((await readBack(source)).map((row) => Number(row.objective))).toEqual(expected);
    const continental = await readBack(source, { decimalMark: "," }, ";");
    expect(continental.some((row) => row.objective.includes("."))).toBe(false);
    expect(continental.map((row) => Number(row.objective.replace(",", ".")))).toEqual(expected);
  });

  test.each([",", ";", "\t"] as const)("keeps awkward text whole between the separators %j", async (separator) => {
    const notes = [
      'a "quote", a; b\tc',
      "two\nlines",
      "lone\rreturn",
      "λ ≤ 0.5 é 漢",
      "<script>",
      "'; DROP TABLE runs",
    ];
    const source = sourceOf(notes.map((note) => ({ ...watson, note })));
    expect((await readBack(source, { separator, decimalMark: "," }, separator)).map((row) => row.note)).toEqual(notes);
  });

  test("keeps formulas as text and negative numbers as numbers", async () => {
    const names = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "＝1"];
    const rows = await readBack(
      sourceOf(names.map((name) => ({ ...watson, name, problem: name, tags: [name], objective: -2.5 }))),
    );
    for (const column of ["name", "problem", "tags"])
      expect(rows.map((row) => row[column])).toEqual(names.map((name) => `'${name.replace("\t", "\t'")}`));
    expect(rows[0].objective).toBe("-2.5");
  });

  test("has empty cells for a run with no result, and a header alone for no runs", async () => {
    expect(await readBack(sourceOf([crashed(watson)]))).toMatchObject([
      { status: "error", objective: "", verdict: "" },
    ]);
    expect((await exported({ format: "csv" }, sourceOf([]))).toString()).toMatch(
      /^\ufeffid,.*,app_version,.*,engine,[\w,]*\r\n$/,
    );
  });

  test("is written as its runs are read", async () => {
    let read = 0;
    function* runs() {
      for (read = 0; read < 5000; read++) yield watson;
    }
    const { chunks } = await createExport({ format: "csv" }, { ...sourceOf([]), count: 5000, runs });
    const progress = [];
    for await (const chunk of chunks) progress.push({ read, size: chunk.length });
    expect(progress[1].read).toBeLessThan(1000);
    expect(Math.max(...progress.map(({ size }) => size))).toBeLessThan(1e6);
  });
});

test("variables carry the subscripts of the text, whatever their names", async () => {
  const text =
    "var c[0:1], __proto__\nminimize (c[0] + 1)^2 + (c[1] - 2)^2 + __proto__^2\ny - __proto__ <= 0 for y in [0, 3]";
  const rows = await readBack(sourceOf([runOf("odd", { text }), crashed(watson)]), { table: "variables" });
  expect(rows.map(({ variable, base, i }) => [variable, base, i])).toEqual([
    ["c[0]", "c", "0"],
    ["c[1]", "c", "1"],
    ["__proto__", "__proto__", ""],
  ]);
  [-1, 2, 3].forEach((value, i) => expect(Number(rows[i].value)).toBeCloseTo(value, 5));
});

test("iterations have columns for each variable and constraint", async () => {
  const run = runOf("paper-5-watson-14", { method: "smoothing" });
  const { iterations, constraints } = run.result!;
  const rows = await readBack(sourceOf([run]), { table: "iterations" });
  expect(
    rows.map((row) => ["iteration", "rho", `lambda.${constraints[0]}`, "var.x2"].map((column) => Number(row[column]))),
  ).toEqual(iterations.map(({ rho, lambda, x }, k) => [k + 1, rho, lambda![0], x[1]]));
});

test("a curve is the constraint's value along its index", async () => {
  const { x1, x2 } = watson.result!.variables as Record<string, number>;
  const rows = await readBack(sourceOf([watson, crashed(watson)]), { table: "curves" });
  expect([rows[0].index, rows[0].position, rows.at(-1)!.position]).toEqual(["y", "0", "1"]);
  for (const { position, value } of rows) expect(Number(value)).toBeCloseTo(Number(position) - Math.exp(x1 + x2), 12);
});

test("a constraint of many indices gives its worst case in the place of curves", async () => {
  const run = runOf("ball", { text: "var t\nminimize t\nsum(z) <= t for z[1:25] where norm(z) <= 1" });
  const rows = await readBack(sourceOf([run]), { table: "curves" });
  expect(rows.map(({ index }) => index)).toEqual(Array.from({ length: 25 }, (_, k) => `z[${k + 1}]`));
  for (const { position } of rows) expect(Number(position)).toBeCloseTo(0.2, 6);
});
