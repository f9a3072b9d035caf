/** The code exports, compiled or run by their own tools, and compared with the solver's values. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { valuesAt } from "../../../solver/expression/values.ts";
import { readExpressions } from "../../../solver/language/read.ts";
import { flattenVariables } from "../../../solver/views/report/variables.ts";
import { crashed, exported, runOf, sourceOf } from "./samples.ts";

const folder = mkdtempSync(join(tmpdir(), "forall-code-"));
afterAll(() => rmSync(folder, { recursive: true }));

const KERNEL = `var c[0:6] float32
minimize worst abs(sum(c[k]*x^k, k = 0:6)/exp(x) - 1) for x in [-0.35, 0.35]`;

const MEDLEY = `# Ends */ of /* comments ??/ \\
# coding: rot13, a turn \u202E of direction, and %{
var c[0:5], a[0:6], b[1:6], λ, int
var z[0:3] complex
var w[1:2] in [0, 1] step 2^-8
let p(x) = sum(c[k]*(x - 1)^k, k = 0:5)
let odd(x) = x + sum(c[k]*x^(2*k + 1), k = 1:4)
let series(x) = sum(a[k]*chebyshev(k, 2*x - 1), k = 0:6)
let slope(x) = series'(x)
let wave(x) = a[0] + 2*sum(a[k]*cos(k*pi*x), k = 1:6) - sum(b[k]*sin((k - 0.5)*x), k = 1:6)
let amplitude(x) = sum(a[k]*cos(k*x), k = 0:6)
let s(x) = bspline(b, 3, [0, 0.2, 0.7, 1], x)
let bend(x) = s''(x)
let ratio(x) = p(x)/(2 + odd(x)^2) - w[1]*x
let switch(x) = if(x > 0.5, sqrt(x - 0.5)*λ, if(x > 0.2, -int, max(x, 0.05))) + sinc(x) + cbrt(x - 2)^3
let flat(x) = λ
let face(x) = sum(c[i]*b[j]*x^i*exp(x)^j, i = 0:2, j = 1:3)
let response(x) = sum(z[k]*exp(-j*k*x), k = 0:3)
let gain(s) = abs((c[0] + c[1]*s)/(s + 2))
let loop(x) = gain(-x + j*(x - 1))
let pick(k) = c[k]
let term(k, x) = c[k]*exp(k*x)
let terms(x) = term(1, x) - term(2, x/2)
minimize sum((c[k] - 1/(k + 2))^2, k = 0:5) + sum((a[k] - (-0.7)^k)^2, k = 0:6) + sum((b[k] - sin(k))^2, k = 1:6)
  + (λ - 0.3)^2 + (int - 2)^2 + sum(abs(z[k] - 1 - j*k)^2, k = 0:3) + (w[1] - 0.3)^2 + (w[2] - 0.6)^2
ratio(x) <= 100 for x in [0, 1]`;

const SINGLE = `var a[0:5], b[1:5] float32
let series(x) = sum(a[k]*chebyshev(k, x), k = 0:5) + bspline(b, 2, [0, 0.25, 0.5, 1], x)/2 + sum(b[k]*cos(k*x), k = 1:5)
  + integral(a[1]*abs(x - t), t in [0, 1]) + erf(x)*besselj(1, x)
minimize sum((a[k] - 1/(k + 1))^2, k = 0:5) + sum((b[k] - 1/k)^2, k = 1:5)`;

const INTEGRALS = `var c[0:3], b[1:5]
let u(t) = poly(c, t)
let smooth(x) = integral(exp(-x*t)*u(t), t in [0, 2])
let corner(x) = integral(abs(x - t)*u(t), t in [0, 1.01])
let moving(t) = if(t > 0.1, integral(bspline(b, 2, [0, 0.3, 0.5, 1], s), s in [0, t]), 0)
let pieces(x) = integral(cos(x*t)*bspline(b, 2, [0, 0.3, 0.5, 1], t), t in [0, 1])
let pair(x, y) = integral(x*integral(sin(x*s + t), s in [0, 1]) + y*sqrt(t), t in [0, 1])
let nested(x) = pair(x, 2*x)
let errors(x) = c[0]*erf(6*x - 2) + erfc(8*x - 3)*exp(20*x^2)
let gammas(x) = gamma(9.3*x - 2.5)/720 + lgamma(41*x - 3.4)
let waves(x) = besselj(0, 20*x) + besselj(3, 5*x)
minimize sum((c[k] - 1/(k + 1))^2, k = 0:3) + sum((b[k] - 1/k)^2, k = 1:5)
smooth(x) <= 100 for x in [0, 1]`;

const POINTS = [0, 0.125, 0.3125, 0.75, 1];
const REAL = [
  "p",
  "odd",
  "series",
  "slope",
  "wave",
  "amplitude",
  "s",
  "bend",
  "ratio",
  "switch",
  "flat",
  "face",
  "loop",
  "terms",
];
const runs = {
  kernel: runOf("kernel", { text: KERNEL }),
  medley: runOf("medley", { text: MEDLEY }),
  integrals: runOf("areas", { text: INTEGRALS }),
  single: runOf("narrow", { text: SINGLE }),
};

const codeOf = async (format, run) => (await exported({ format, name: run.problem }, sourceOf([run]))).toString();

/** A warning is a failure. */
function call(program: string, ...words: string[]) {
  const { status, stdout, stderr, error } = spawnSync(program, words, { cwd: folder, encoding: "utf8" });
  expect(`${error ?? ""}${stderr?.replace(/error: ignoring const execution_exception.*\n/, "")}`).toBe("");
  expect(status).toBe(0);
  return stdout.split(/\s+/).filter(Boolean).map(Number);
}

const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const STRICT_C = "-std=c99 -O2 -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror".split(" ");

/** Each prints the values of some calls, given as [function, point, part of a complex value]. */
const TOOLS = {
  c: {
    tool: "gcc",
    run(name, code, calls) {
      const lines = calls.map(
        ([f, x, part]) => `printf("%.17g\\n", (double)${{ re: "creal", im: "cimag" }[part] ?? ""}(${f}(${x})));`,
      );
      write(`${name}.c`, code);
      write("main.c", `#include <stdio.h>\n#include "${name}.c"\nint main(void) {\n${lines.join("\n")}\n}\n`);
      call("gcc", ...STRICT_C, "main.c", "-o", "main", "-lm");
      return call(join(folder, "main"));
    },
  },
  python: {
    tool: "python3",
    run(name, code, calls) {
      write(`${name}.py`, code);
      const lines = calls.map(([f, x, part]) => `print(m.${f}(${x})${{ re: ".real", im: ".imag" }[part] ?? ""})`);
      return call("python3", "-W", "error", "-c", [`import ${name} as m`, ...lines].join("\n"));
    },
  },
  matlab: {
    tool: "octave-cli",
    run(name, code, calls) {
      write(`${name}.m`, code);
      const lines = calls.map(
        ([f, x, part]) => `v = m.${f}([0.5, ${x}]); printf('%.17g\\n', ${part === "im" ? "imag" : "real"}(v(end)));`,
      );
      return call("octave-cli", "--norc", "--no-history", "--eval", [`m = ${name}();`, ...lines].join("\n"));
    },
  },
  javascript: {
    tool: process.execPath,
    run(name, code, calls) {
      write(`${name}.mjs`, code);
      const lines = calls.map(([f, x, part]) => `console.log(String(m.${f}(${x})${part ? `.${part}` : ""}));`);
      write("main.mjs", [`import * as m from "./${name}.mjs";`, ...lines].join("\n"));
      return call(process.execPath, "main.mjs");
    },
  },
  rust: {
    tool: "rustc",
    run(name, code, calls) {
      write(`${name}.rs`, code);
      const lines = calls.map(
        ([f, x, part]) =>
          `println!("{}", f64::from(${name}::${f}(${x.toFixed(4)})${{ re: ".0", im: ".1" }[part] ?? ""}));`,
      );
      write("main.rs", `pub mod ${name};\nfn main() {\n${lines.join("\n")}\n}\n`);
      call("rustc", "--edition", "2021", "-D", "warnings", "main.rs");
      return call(join(folder, "main"));
    },
  },
};

function solversValues({ request, result }, calls) {
  const written = calls.map(([f, x, part]) => `${{ re: "real", im: "imag" }[part] ?? ""}(${f}(${x}))`);
  const { problem, nodes } = readExpressions(request.text, {}, written, []);
  return valuesAt(
    problem.graph,
    nodes,
    flattenVariables(result.variables).map(({ value }) => value),
  );
}

const isThere = (tool: string) =>
  process.env.FORALL_REQUIRE_READERS !== undefined || spawnSync(tool, ["--version"]).status === 0;

test.runIf(isThere("gcc"))(
  "the guide leads to a C function that passes its test",
  async () => {
    const page = readFileSync(new URL("../../../docs/exp-in-c.md", import.meta.url), "utf8");
    const [text, program] = ["sip", "c"].map((kind) => page.split(`\`\`\`${kind}\n`)[1].split("```")[0]);
    const code = await codeOf("c", runOf("exp", { text }));
    expect(code.replace(/\n\W+/g, " ")).toMatch(/at most [01]\.\d+ units in the last place/);
    write("exp_kernel.c", code);
    write("exp_test.c", program);
    call("gcc", ...STRICT_C, "exp_test.c", "-o", "exp_test", "-lm");
    expect(call(join(folder, "exp_test"))[0]).toBeGreaterThan(0.5);
  },
  60_000,
);

for (const [format, { tool, run }] of Object.entries(TOOLS)) {
  const hasSingle = ["c", "rust", "matlab"].includes(format);
  describe.runIf(isThere(tool))(`${format}, with ${tool}`, () => {
    test("every kind of function has the solver's values", async () => {
      const code = await codeOf(format, runs.medley);
      const calls = POINTS.flatMap((x) => [...REAL.map((f) => [f, x]), ["response", x, "re"], ["response", x, "im"]]);
      const spelled = calls.map(([f, ...rest]) => [code.match(new RegExp(`\\b${f} is (${f}_)\\b`))?.[1] ?? f, ...rest]);
      const expected = solversValues(runs.medley, calls);
      expect(run("medley", code, spelled)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
    }, 60_000);

    test("integrals, and the functions that a library lacks, have the solver's values", async () => {
      const code = await codeOf(format, runs.integrals);
      const names = ["smooth", "moving", "pieces", "nested", "errors", "gammas", "waves"];
      const calls = POINTS.flatMap((x) => names.map((f) => [f, x]));
      const corners = [0.001, 0.504, 1];
      const values = run("areas", code, [...calls, ...corners.map((x) => ["corner", x])]);
      const c = runs.integrals.result!.variables.c as number[];
      const [upTo, at] = [(x, t, k) => t ** (k + 2) / (k + 2) - (x * t ** (k + 1)) / (k + 1), 1.01];
      const areas = corners.map((x) =>
        c.reduce((sum, term, k) => sum + term * (upTo(x, at, k) - 2 * upTo(x, x, k)), 0),
      );
      const expected = [...solversValues(runs.integrals, calls), ...areas];
      expect(values).toEqual(expected.map((value) => expect.closeTo(value, 12)));
      const header = code.replace(/\n\W+/g, " ");
      expect(header).not.toContain("Left out");
      expect(Number(/enclosed, it is off by at most (\S+)\./.exec(header)![1])).toBeLessThan(1e-9);
    }, 60_000);

    test.runIf(hasSingle)(
      "series and splines work in single precision",
      async () => {
        const calls = POINTS.map((x) => ["series", x]);
        const values = run("narrow", await codeOf(format, runs.single), calls);
        expect(values).toEqual(solversValues(runs.single, calls).map((value) => expect.closeTo(value, 5)));
        expect(values.map(Math.fround)).toEqual(values);
      },
      60_000,
    );

    test("a fit without a definition gets its function, and the header tells the error of its arithmetic", async () => {
      const code = await codeOf(format, runs.kernel);
      const points = Array.from({ length: 11 }, (_, k) => (k - 5) / 16);
      const values = run(
        "kernel",
        code,
        points.map((x) => ["approximation", x]),
      );
      const round = hasSingle ? Math.fround : (value) => value;
      const c = runs.kernel.result!.variables.c as number[];
      expect(values).toEqual(points.map((x) => c.reduceRight((sum, term) => round(round(sum * x) + term))));
      const measured = Number(/the worst case is (\S+)/.exec(code.replace(/\n\W+/g, " "))![1]);
      expect(Math.max(...points.map((x, k) => Math.abs(values[k] / Math.exp(x) - 1)))).toBeLessThan(measured * 1.001);
      expect(measured).toBeLessThan(hasSingle ? 2 ** -23 : runs.kernel.objective! * 1.001);
    }, 60_000);
  });
}

test("the header has the problem, the verdicts, what was renamed and what was left out", async () => {
  const code = await codeOf("c", runs.medley);
  const header = code.slice(0, code.indexOf("\n */")).replace(/\n \*\s*/g, " ");
  expect(code).toContain("double term_2(double x)");
  expect(header).toContain("let ratio(x) = p(x)/(2 + odd(x)^2) - w[1]*x");
  expect(header).toMatch(
    /Solved.*exact arithmetic.*Renamed: λ is lambda, int is int_, switch is switch_.*Left out: pick needs/,
  );
});

test("a step gives whole numbers and their scale, and a sum of cosines gives taps", async () => {
  const module = await import(`data:text/javascript,${encodeURIComponent(await codeOf("javascript", runs.medley))}`);
  expect([module.w_int, module.w_step, module.w]).toEqual([[77, 154], 2 ** -8, runs.medley.result!.variables.w]);
  const response = module.amplitude_taps.reduce((sum, tap, k) => sum + tap * Math.cos((k - 6) * 0.4), 0);
  expect(response).toBeCloseTo(module.amplitude(0.4), 12);
});

test("a function that a language lacks is left out by name, and the rest is written", async () => {
  const run = runOf("bell", {
    text: "var a\nlet f(x) = a*gamma(x)\nlet h(x) = f'(x)\nlet g(x) = a*x\nminimize (a - 1)^2",
  });
  expect(await codeOf("rust", run)).toMatch(/Left out: h needs polygamma, which Rust lacks[^]*pub fn g\(/);
});

test("code needs one run, with an answer", async () => {
  await expect(exported({ format: "c" }, sourceOf([runs.kernel, runs.medley]))).rejects.toThrow("one run");
  await expect(codeOf("c", crashed(runs.kernel))).rejects.toThrow("no answer");
});
