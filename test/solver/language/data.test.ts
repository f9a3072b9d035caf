import { describe, expect, test } from "vitest";
import { readSheet } from "../../../solver/language/data/sheet.ts";
import { checkProblem, readProblem } from "../../../solver/language/index.ts";
import { solve } from "../../../solver/solve.ts";

describe("a file as it is saved", () => {
  test.each([
    ["commas", "t,y\n1,2.5\n2,-3.25\n"],
    ["semicolons and decimal commas", "t;y\r\n1;2,5\r\n2;-3,25\r\n"],
    ["tabs and old line ends", "t\ty\r1\t2,5\r2\t−3,25"],
    ["quotes", '"t","y"\n"1","2,5"\n"2","-3,25"\n'],
    ["aligned spaces", "   t       y\n   1     2.5\n   2   -3.25\n"],
    ["a title, units and empty rows", "Run 7, 2024\n\nt,y\n(s),(mm)\n1,2.5\n,\n2,-3.25\n\n"],
    ["a title as a spreadsheet pads it", "Run 7;;\nt;y;\n1;2,5;\n;;\n2;-3,25;\n"],
    ["comments", "# made today\nt,y\n1,2.5\n% a pause\n2,-3.25\n"],
    ["a header in a comment", "# t y\n1 2.5\n2 -3.25\n"],
    ["text beside the numbers", 't,y,note\n1,2.5,"two\nlines, ""quoted"""\n2,-3.25,5" pipe\n'],
    ["a line that names the separator", "sep=;\nt;y\n1;2,5\n2;-3,25\n"],
    ["UTF-16", Buffer.from("\uFEFFt\ty\n1\t2.5\n2\t-3.25\n", "utf16le")],
  ])("%s", (_, content) => {
    const sheet = readSheet(content);
    expect(sheet.headers.slice(0, 2)).toEqual(["t", "y"]);
    expect([[...sheet.column(0)], [...sheet.column(1)]]).toEqual([
      [1, 2],
      [2.5, -3.25],
    ]);
  });

  test.each([
    ["no header", "1,2.5\n2,3\n", 1, [2.5, 3]],
    ["no header, and decimal commas", "1,5;2,5\n2,5;3\n", 1, [2.5, 3]],
    ["one column of decimal commas", "y\n2,5\n3,25\n", 0, [2.5, 3.25]],
    ["spaces and decimal commas", "t  level (mm)\n1,5  2,5\n2,5  3,5\n", 1, [2.5, 3.5]],
    ["grouped thousands", "t;y\n1;1.234,5\n2;2.000\n", 1, [1234.5, 2000]],
    ["three decimals", "t;y\n1;1.234\n2;2.125\n", 1, [1.234, 2.125]],
    ["labels first", "name,y\nA,1\nB,2\n", 1, [1, 2]],
  ])("%s", (_, content, position, values) => expect([...readSheet(content).column(position)]).toEqual(values));

  test.each([
    ["t,y\n1,2\n2,\n3,4\n", 'Row 3, column 2 ("y") is empty'],
    ["t,y\n1,n/a\n2,3\n3,4\n", 'Row 2, column 2 ("y") holds "n/a"'],
    ["t,y\n1,oops\n2,3\n3,4\n", "Row 2, column 2"],
    ["1,oops\n2,3\n3,4\n", "Row 1, column 2"],
    ["t,y\n1,2\n2,3\n3,4,5\n", "Row 4 has 3 cells"],
    ["t,y\n1,2\n2,3\nTotal,five\n", "Row 4, column 2"],
    ["t,y\n1,2\n#N/A,#N/A\n2,3\n", "Row 3, column 2"],
  ])("drops no row of %j", (content, message) => expect(() => readSheet(content).column(1)).toThrow(message));
});

const FIT = 'data D = csv("r.csv")\nvar a, b\nlet f(t) = a + b*t\nminimize sum((f(D.t) - D["level (µm)"]).^2)';
const files = { "r.csv": "t,level (µm),note\n0,1,a\n1,2,b\n2,6,c\n" };

test("a fit is solved, and remembers its columns", () => {
  const { variables, objective } = solve({ text: FIT, files });
  expect([variables.a, variables.b, objective]).toEqual([0.5, 2.5, 1.5].map((value) => expect.closeTo(value, 6)));
  expect(readProblem(FIT, {}, { files }).fits).toMatchObject([
    { measured: { header: "level (µm)" }, inputs: [{ header: "t" }], definition: "f" },
  ]);
});

test.each([
  [FIT, {}, '"r.csv"', "is missing"],
  [FIT.replace("D.t", "D.time"), files, "D.time", 'Its columns are "t", "level (µm)", "note"'],
  [FIT.replace("D.t", "D[:, 3]"), files, "D[:, 3]", 'r.csv: Row 2, column 3 ("note") holds "a"'],
])("places a fault of the data in the text", (text, given, place, message) => {
  const errors = checkProblem(text, {}, { files: given }).errors.map((error) => [
    text.slice(error.from, error.to),
    error.message,
  ]);
  expect(errors).toEqual([[place, expect.stringContaining(message)]]);
});
