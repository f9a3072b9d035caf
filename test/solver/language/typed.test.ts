import { describe, expect, test } from "vitest";
import { SettingError } from "../../../solver/model/options.ts";
import { decodeText, readNumber, readValue } from "../../../solver/language/index.ts";
import { meaningOf, readText } from "./support.ts";

const PREAMBLE = "param n = 3\nvar a, b, x1\nvar x[1:n]\nvar c[0:1, 0:1]\n";

test.each([
  ["2a + 3 b", "2*a + 3*b"],
  ["b y^2 + y^2 b + y²b", "b*y^2 + y^2*b + y^2*b"],
  ["a(1 + y)^2", "a*(1 + y)^2"],
  ["y(1 - y)(2 - y)", "y*(1 - y)*(2 - y)"],
  ["y^2(1 - y)", "y^2*(1 - y)"],
  ["sum(i(i + 1)x(i), i = 1:n)", "sum(i*(i + 1)*x[i], i = 1:n)"],
  ["(1/2)a + ½b + a/2*b y", "1/2*a + 0.5*b + a/2*b*y"],
  ["a sin(2πy)cos(π y)", "a*sin(2*pi*y)*cos(pi*y)"],
  ["2e*a + 2e-3*b + 2e - y", "2*e*a + 0.002*b + 2*e - y"],
  ["2x₁y² + x₁x₁ + log₁₀(y)", "2*x1*y^2 + x1*x1 + log10(y)"],
  ["1E−3a + .5b + 2.*y + 2.^y", "0.001*a + 0.5*b + 2*y + 2^y"],
  ["a**2 + b.^2 + a.*b./y", "a^2 + b^2 + a*b/y"],
  ["a − b – y — 1 ‐ x1", "a - b - y - 1 - x1"],
  ["a·b×y⋅a∗b∙y•a ÷ 2", "a*b*y*a*b*y*a/2"],
  ["x₁² + a⁻¹ + y¹⁰ + yⁿ⁺¹ − a²", "x1^2 + a^-1 + y^10 + y^(n + 1) - a^2"],
  ["√y + √(a + b)y + 2√3", "sqrt(y) + sqrt(a + b)*y + 2*sqrt(3)"],
  ["𝑎 + 𝐛·𝑦 + 𝜋 + ｓｉｎ（２＊ｙ）", "a + b*y + pi + sin(2*y)"],
  ["a\u00A0+\u2009b\t+\u3000si\u200Bn(y)\u2060 + 1\u200B0", "a + b + sin(y) + 10"],
  ["|a - |b - y|| + 2|y|", "abs(a - abs(b - y)) + 2*abs(y)"],
  ["||a| - |b||", "abs(abs(a) - abs(b))"],
  ["|a||b| + |a| y + 2|b|^2", "abs(a)*abs(b) + abs(a)*y + 2*abs(b)^2"],
  ["‖x‖ + ||x||", "norm(x) + norm(x)"],
  ["x(1) + x(n - 1) + c(0, 1) + c[1][0]", "x[1] + x[n - 1] + c[0, 1] + c[1, 0]"],
  ["Sin(PI*y) + SUM(x[i], i in 1:n) + ln(y)", "sin(pi*y) + sum(x[i], i = 1:n) + log(y)"],
  ["if(y ≥ 0 && y ≠ 1, a, b) + if(y = 1, a, b)", "if(y >= 0 and y != 1, a, b) + if(y == 1, a, b)"],
  ["max(0,1) + max(a,2) + +a", "1 + max(a, 2) + a"],
])("%s is %s", (typed, plain) => {
  const problem = (side) => meaningOf(`${PREAMBLE}${side} <= 0 for y in [0, 1]`);
  expect(problem(typed)).toEqual(problem(plain));
});

test.each([
  ["a ≤ y, ∀ y ∈ [0, 1]", "a <= y for y in [0, 1]"],
  ["a ⩾ y ∀y∊[0,1]", "a >= y for y in [0, 1]"],
  ["a ≦ y ∀ y ϵ [0, 1] ∪ [2, 3]", "a <= y for y in [0, 1] or [2, 3]"],
  ["a < y, FOR ALL y IN [0, 2 π]", "a <= y for y in [0, 2*pi]"],
  ["a > y forall y in [0, 1]", "a >= y for y in [0, 1]"],
  ["a > all for all in [0, 1]", "a >= all for all in [0, 1]"],
  ["a <= u*v for u, v in [0, 1]", "a <= u*v for u in [0, 1], v in [0, 1]"],
  ["a <= u*v, ∀ u ∈ [0, 1], ∀ v ∈ [0, 1]", "a <= u*v for u in [0, 1], v in [0, 1]"],
  ["a <= u*v for each u in [0, 1] and v in [0, 1], where u < v", "a <= u*v for u in [0, 1], v in [0, 1] where u <= v"],
  ["a <= z(1)*z(2) for z[1:2] in [0, 1]", "a <= z[1]*z[2] for z[1:2] in [0, 1]"],
  ["x(i) >= 0 for i in 1:n;", "x[i] >= 0 for i = 1:n"],
  ["lat a <= 1 for lat in [0, 1]", "lat*a <= 1 for lat in [0, 1]"],
  ["param N = 2; param v = [1,5,-3, 3]; a <= 2ᴺ", "param N = 2; param v = [1, 5, -3, 3]; a <= 4"],
  ["a = b", "a == b"],
  ["Minimise a\nSubject To:\n a >= 0", "minimize a\na >= 0"],
  ["MAX a s.t. a <= 1; b <= 1", "maximize a\na <= 1\nb <= 1"],
  ["min (a - 1)^2\nsubject to -a <= 1", "minimize (a - 1)^2\n-a <= 1"],
  ["min\n  -a", "minimize -a"],
  ["min max(a, b)", "minimize max(a, b)"],
  ["max worst a*y for y in [0, 1] where y <= 0.5", "maximize worst a*y for y in [0, 1] where y <= 0.5"],
  ["max(a, b) <= 1", "(max(a, b)) <= 1"],
  ["var d ∈ [−∞, ∞] Start = −1", "var d start -1"],
  ["var d in [0, Inf], start 2", "var d in [0, inf] start 2"],
  ["param v = [1,2,3, 4,5,6,]", "param v = [1, 2, 3, 4, 5, 6]"],
  ["let r := a\nminimize r", "minimize a"],
  ["var ρ\u0301, µ\nminimize ρ\u0301 + μ", "var ρ\u0301, μ\nminimize ρ\u0301 + μ"],
  ["var e\u0301\nminimize \u00E9", "var \u00E9\nminimize \u00E9"],
  ["a <= 1 % 2 is too much\nb <= 2; % 3\n% 4", "a <= 1\nb <= 2"],
  ["param m = 4 % m\na <= m %bound", "param m = 4\na <= m"],
  ["%{\na <= (1\n%}\nb <= 1\x1a", "b <= 1"],
  // Lines.
  ["a + ...  % more\nb <= \\\n1", "a + b <= 1"],
  ["a +\n\n# note\nb <=\n1", "a + b <= 1"],
  [
    "(a\n+ b)\n* 2\n<= y\nfor y in [0, 1]\nor [2, 3]\nwhere y <= 2\nand y >= 0",
    "(a + b)*2 <= y for y in [0, 1] or [2, 3] where y <= 2 and y >= 0",
  ],
  ["minimize a\n- b", "minimize a - b"],
  ["minimize a\n-b <= 1", "minimize a; -b <= 1"],
  ["min a\n-b +\na <= 1", "minimize a; -b + a <= 1"],
  ["minimize a\n+ if(b > 0, 1, 2)", "minimize a + if(b > 0, 1, 2)"],
  ["minimize worst a\n- y for y in [0, 1] where y <= 1", "minimize worst a - y for y in [0, 1] where y <= 1"],
  ["a\n- b\n+ 1 <= 0\n- a <= 0", "a - b + 1 <= 0; -a <= 0"],
  ["a <= 1\n- b", "a <= 1 - b"],
  ["max(a, b)\n- a <= 1", "max(a, b) - a <= 1"],
  ["top:\n-a <= 1", "top: -a <= 1"],
  ["a <= 1\n|b| <= 1", "a <= 1; abs(b) <= 1"],
  [
    "a <= u for u, v in [0, 1] where u^2\n+ v^2 <= 1\n-a <= 1",
    "a <= u for u, v in [0, 1] where u^2 + v^2 <= 1; -a <= 1",
  ],
  ["a <= y for y in [0, 1]\n-a <= y for y in [0, 1]", "a <= y for y in [0, 1]; -a <= y for y in [0, 1]"],
])("%j is %j", (typed, plain) => {
  expect(meaningOf(PREAMBLE + typed)).toEqual(meaningOf(PREAMBLE + plain));
});

describe("a file", () => {
  const FIT = "var a, b, c, t\nminimize t\nabs(sin(pi*y) - a - b*y - c*y^2) <= t for y in [0, 1]";

  test.each(["notepad-bom-crlf", "notepad-utf16", "python-habits", "textbook", "windows-1252"])(
    "%s is the plain problem",
    (name) => {
      expect(meaningOf(readText(`test/problems/typed/${name}.sip`))).toEqual(meaningOf(FIT));
    },
  );

  const text = "# Näherung 𝑥\r\nvar x\r\nx ≥ y ∀ y ∈ [0, 1]\r\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");
  const utf32 = (content) => Buffer.from(Uint32Array.from(content, (character) => character.codePointAt(0)).buffer);
  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\uFEFF${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\uFEFF${text}`).swap16()],
    ["UTF-32LE with a mark", utf32(`\uFEFF${text}`)],
    ["UTF-32BE with a mark", utf32(`\uFEFF${text}`).swap32()],
  ])("in %s is decoded", (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  test("in Windows-1252 keeps its dashes, dots and squares", () => {
    expect(decodeText(Uint8Array.of(0x96, 0x97, 0x85, 0xb7, 0xd7, 0xb2, 0x80, 0xe4))).toBe("–—…·×²€ä");
  });

  test("may be empty", () => {
    expect(decodeText(new Uint8Array())).toBe("");
  });
});

describe("a number in a form or a flag", () => {
  test.each([
    [" 1e-3 ", 0.001],
    ["−2", -2],
    ["+.5", 0.5],
    ["１２", 12],
    ["pi/2", Math.PI / 2],
    ["5×10⁶", 5e6],
  ])("%j is %d", (text, value) => {
    expect(readNumber(text)).toBe(value);
  });

  test.each([
    ["0,5", "0.5"],
    ["1,000", "1000"],
    ["1 000", "no spaces"],
    ["1'000", "cannot be read"],
    ["5%", "0.05"],
    ["5 # x", "cannot be read"],
    ["", "such as"],
    ["abc", "such as"],
    ["12abc", "such as"],
    ["0x10", "such as"],
    ["1e", "exponent"],
    ["NaN", "such as"],
    ["inf", "finite"],
    ["1/0", "divides by 0"],
    ["1\n-2", "one line"],
    ["[1, 2]", "list"],
  ])("%j is refused", (text, words) => {
    expect(() => readNumber(text)).toThrow(SettingError);
    expect(() => readNumber(text)).toThrow(words);
  });

  test("may be a list", () => {
    expect(readValue("[[1,2],[−3, 1/4]]")).toEqual([
      [1, 2],
      [-3, 0.25],
    ]);
    expect(() => readValue("[1 2]")).toThrow("commas");
    expect(() => readValue("[[1], [2, 3]]")).toThrow("lengths");
  });
});
