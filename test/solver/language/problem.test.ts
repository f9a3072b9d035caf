import { describe, expect, test } from "vitest";
import { InputError, readExpressions, readProblem } from "../../../solver/language/index.ts";
import { SettingError } from "../../../solver/model/options.ts";
import { problemsIn, valueOf } from "./support.ts";

const labelsOf = ({ constraints }) => constraints.map(({ label }) => label);
const valuesOf = (problem, x, y?) => problem.constraints.map(({ node }) => valueOf(problem, node, x, y));

test.each(problemsIn("test/problems"))("%s is read, with no placeholder left", (_, text) => {
  const { graph, objective, constraints } = readProblem(text);
  const kinds = graph.reachable([objective, ...constraints.map(({ node }) => node)]).map((node) => graph.kind[node]);
  expect(kinds).toContain("variable");
  expect(kinds).not.toContain("placeholder");
});

describe("an expression", () => {
  const PREAMBLE = `param w = [3, 4]; param A = [[1, 2], [3, 4]]; var a, x[0:2]
    let cube(u) = u^3; let slope(u) = diff(cube(u), u); let mixed(u, v) = diff(u*v*a, u); let pick(i) = x[i]
    let sinc(u) = if(u == 0, 1, sin(u)/u); let pair = [a, 2*a]\n`;
  const [a, x0, x1, x2, y] = [0.5, 2, -3, 6, 0.3];

  test.each([
    ["-a^2", -(a ** 2)],
    ["2^3^2 + a^-2*3", 512 + 12],
    ["a - 1 - 2 + 8/a/2*3", a - 3 + 24],
    ["a - -y*-2", a - 2 * y],
    ["e^y + ln(a) + log10(100*a) + erf(0*a)", Math.exp(y) + Math.log(a) + Math.log10(50)],
    ["asin(y) + acos(y) + atan(a) + tanh(a) - sinh(a)/cosh(a) + tan(y)", Math.PI / 2 + Math.atan(a) + Math.tan(y)],
    ["min(a, y, 1) + max(x) + min([a, 0]) + sum(x) + prod(w)", y + x2 + 5 + 12],
    ["norm(x) + norm(w) + norm([a, 0]) + norm(-y) + norm(A)^2 + pair[2]", 7 + 5 + a + y + 30 + 1],
    ["sum(A[i, j]*x[j], i = 1:2, j = i:2)", x1 + 2 * x2 + 4 * x2],
    ["sum(a, i = 1:w[1] - 3) + prod(a, i = 1:w[1] - 3) + prod(y + k, k = 0:2)", 1 + y * (y + 1) * (y + 2)],
    ["sum(sum(i, i = 1:i), i = 1:3)", 1 + 3 + 6],
    ["sum(pick(a), a = 0:2)", x0 + x1 + x2],
    ["chebyshev(40, y)", Math.cos(40 * Math.acos(y))],
    ["diff(diff(sin(a*y), y), y) + diff(x[1]^2*a, x[1])", -a * a * Math.sin(a * y) + 2 * x1 * a],
    ["slope(2*y) + slope(2) + diff(slope(y^2), y)", 12 * y * y + 12 + 12 * y ** 3],
    ["mixed(y, y) + mixed(a, 1)", y * a + a],
    ["if(y < 0.3, 1, 2) + if(y <= 0.3, 10, 20) + if(y > 0.3, 100, 200) + if(y >= 0.3, 1000, 2000)", 1212],
    ["if(0 < y < a, 1, 2) + if(y > 1 or a == 0.5, 10, 20) + if((y > 1 or y > 0) and a != 0.5, 100, 200)", 211],
    ["if(y > 0 or y > 1 and y > 2, 1, 2)", 1],
    ["sum(if(i > 0 and x[i - 1] > 0, x[i - 1], 0), i = 0:2) + sinc(0) + sinc(y)", x0 + 1 + Math.sin(y) / y],
    ["floor(-2.5) + ceil(2.1) + mod(-1, 3) + mod(7, -3)", -3 + 3 + 2 - 2],
    ["factorial(0) + factorial(10) + binomial(50, 25) + binomial(3, 5)", 1 + 3628800 + 126410606437752],
  ])("%s is %d", (expression, expected) => {
    const problem = readProblem(`${PREAMBLE}${expression} <= 0 for y in [0, 1]`);
    expect(valuesOf(problem, [a, x0, x1, x2], [y])[0]).toBeCloseTo(expected, 11);
  });

  test("is rounded in the order in which it is written", () => {
    const problem = readProblem("var a\nminimize a + 1e16 + 1 - 1e16");
    expect(valueOf(problem, problem.objective, [1])).toBe(1 + 1e16 + 1 - 1e16);
  });
});

describe("variables", () => {
  test("lie in row-major order, with their bounds, and a start that is moved into them", () => {
    const problem = readProblem(`param top = [1, 2]
      var a in [2, inf]; var c[0:1, -1:0] in [[0, 0, 0, 1], 5] start [[1, 2], [9, 0]]; var u, v in [-top, top] start -1.5`);
    expect(problem.names).toEqual(["a", "c[0, -1]", "c[0, 0]", "c[1, -1]", "c[1, 0]", "u", "v"]);
    expect(problem.blocks[1]).toEqual({ name: "c", offset: 1, firstSubscripts: [0, -1], shape: [2, 2] });
    expect([...problem.lower]).toEqual([2, 0, 0, 0, 1, -1, -2]);
    expect([...problem.upper]).toEqual([Infinity, 5, 5, 5, 5, 1, 2]);
    expect([...problem.start]).toEqual([2, 1, 2, 5, 1, -1, -1.5]);
  });

  test("may have any name", () => {
    const names = "e pi i ρ constructor __proto__ toString true null NaN to mod not end Infinity max sum s".split(" ");
    const problem = readProblem(
      `var ${names}\nminimize ${names.map((name, i) => `${i + 1}*${name}`).join(" + ")} + max(e, 0)`,
    );
    expect(problem.names).toEqual(names);
    expect(
      valueOf(
        problem,
        problem.objective,
        names.map(() => 1),
      ),
    ).toBe((18 * 19) / 2 + 1);
  });
});

describe("constraints", () => {
  test("are at most 0 where they hold, and have labels of their own", () => {
    const problem = readProblem(
      "var a\na <= 1; a >= 2\nband: 3 <= a <= 4\nband: 6 >= a >= 5\na == i for i = 7:8\n-inf <= a <= 9",
    );
    expect(labelsOf(problem)).toEqual([
      ...["line 2", "line 2 #2", "band (lower)", "band (upper)", "band #2 (upper)", "band #2 (lower)"],
      ...["line 5 (i = 7)", "line 5 (i = 8)", "line 6 (upper)"],
    ]);
    expect(valuesOf(problem, [0])).toEqual([-1, 2, 3, -4, -6, 5, -7, -8, -9]);
    expect(problem.constraints.filter(({ equality }) => equality)).toHaveLength(2);
  });

  test("number their axes each from 0, and merge the intervals of a union", () => {
    const { constraints } = readProblem(
      "var a\na <= u + z[2] for u in [4, 5] or [0, 2] or [1, 3] or [7, 7], z[1:2] in [0, [1, 2]]",
    );
    const ranges = [
      [
        [0, 3],
        [4, 5],
        [7, 7],
      ],
      [[0, 1]],
      [[0, 2]],
    ];
    expect(constraints[0].indexSet).toEqual({ names: ["u", "z[1]", "z[2]"], ranges, where: [] });
  });

  test("let counters move an interval, and be filtered strictly", () => {
    const problem = readProblem("var a\ngap: a <= y for i = 1:3, j = 1:3, y in [i, j + 5] where i < j and y > 2");
    expect(labelsOf(problem)).toEqual(["gap (i = 1, j = 2)", "gap (i = 1, j = 3)", "gap (i = 2, j = 3)"]);
    const { ranges, where } = problem.constraints[2].indexSet;
    expect(ranges).toEqual([[[2, 8]]]);
    expect(where.map((cut) => valueOf(problem, cut, [], [5]))).toEqual([-3]);
  });

  test("hold where any of the alternatives of a `where` does", () => {
    const problem = readProblem("var a\na <= y for y in [0, 9] where 1 <= y <= 2 or y >= 8");
    const [cut] = problem.constraints[0].indexSet.where;
    expect([0, 1, 2, 5, 8].map((y) => valueOf(problem, cut, [], [y]) <= 0)).toEqual([false, true, true, false, true]);
  });
});

describe("the objective", () => {
  test.each([
    ["minimize", 6 - 10],
    ["maximize", 10 - 6],
  ])("%s worst has a level after the last variable", (sense, value) => {
    const problem = readProblem(`var a\n${sense} worst a*y for y in [0, 5]\nvar b`);
    expect(problem).toMatchObject({
      sense,
      level: 2,
      objective: problem.graph.variable(2),
      constraints: [{ definesLevel: true }],
    });
    expect(problem.blocks.map(({ name }) => name)).toEqual(["a", "b"]);
    expect(valuesOf(problem, [2, 0, 10], [3])).toEqual([value]);
  });

  test("is 0 where there is none", () => {
    const { graph, objective, level } = readProblem("var a\na >= 1");
    expect([graph.equals(objective, 0), level]).toEqual([true, null]);
  });
});

describe("parameters and options", () => {
  const text =
    "param n = 2\nparam m = 2*n\nparam __proto__ = [1, 2]\nvar x[1:m]\noption spg.eta = 10^n\noption strict = TRUE";

  test("follow an override", () => {
    const problem = readProblem(text, JSON.parse('{ "n": 3, "__proto__": [4, 5, 6] }'));
    expect(problem.parameters.map(({ value }) => value)).toEqual([3, 6, [4, 5, 6]]);
    expect(problem.names).toHaveLength(6);
    expect(problem.options).toEqual({ "spg.eta": 1000, strict: true });
  });

  test.each([
    [{ N: 1 }, 'Did you mean "n"? The parameters are n, m, __proto__.'],
    [{ x: 1 }, 'no parameter "x"'],
    [{ n: [1] }, "one finite number"],
    [{ n: NaN }, "one finite number"],
    [JSON.parse('{ "__proto__": 1 }'), "a list"],
  ])("refuse the override %j", (overrides, words) => {
    expect(() => readProblem(text, overrides)).toThrow(SettingError);
    expect(() => readProblem(text, overrides)).toThrow(words);
  });
});

describe("further expressions", () => {
  const text = "param k = 2\nvar a\nlet p(u) = a*u^k";

  test("use the problem's names and the given indices", () => {
    const { problem, nodes } = readExpressions(text, { k: 3 }, ["p(y)", "z[1] − 2z(2)"], ["z[1]", "z[2]", "y"]);
    expect(nodes.map((node) => valueOf(problem, node, [5], [1, 10, 2]))).toEqual([40, -19]);
  });

  test("have their errors placed in themselves", () => {
    expect(() => readExpressions(text, {}, ["a + q"], [])).toThrow(InputError);
    expect(() => readExpressions(text, {}, ["a + q"], [])).toThrow(/^1:5: Unknown name "q"/);
    expect(() => readExpressions("var a\nlet inverse(u) = a + 1/u", {}, ["2 + inverse(0)"], [])).toThrow(
      /^1:1: "1\/u" divides by 0/,
    );
  });
});
