const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i + 1)).join("\n");
const doubling = (body) =>
  `var x\nlet f0(u) = sin(u)\n${lines(60, (k) => `let f${k}(u) = ${body(`f${k - 1}`)}`)}\nminimize f60(x)`;

/** Texts that pass a limit, each with the value that its refusal must give. */
export const OVERSIZED: Record<string, [text: () => string, limit: string]> = {
  "3 MB of text": [() => `var x\nminimize x${" + x".repeat(750_000)}`, "2 MB"],
  "2.4 MB in 800,000 characters": [() => `var x\n#${"≤".repeat(800_000)}`, "2 MB"],
  "201 brackets": [() => `var x\nminimize ${"(".repeat(201)}x${")".repeat(201)}`, "200"],
  "1.9 million open brackets": [() => `var x\nminimize ${"(".repeat(1_900_000)}`, "200"],
  "1.9 million signs": [() => `var x\nminimize ${"-".repeat(1_900_000)}x`, "200"],
  "a tower of 100,000 powers": [() => `var x\nminimize x${"^x".repeat(100_000)}`, "200"],
  "100,000 open bars": [() => `var x\nminimize ${"|".repeat(100_000)}x`, "200"],
  "100,000 root signs": [() => `var x\nminimize ${"√".repeat(100_000)}x`, "200"],
  "5,000 definitions, each in the last": [
    () => `var x\nlet f0(u) = u\n${lines(5000, (k) => `let f${k}(u) = f${k - 1}(u) + 1`)}`,
    "200",
  ],
  "5,000 counters in one sum": [() => `var x\nminimize sum(x, ${lines(5000, (k) => `i${k} = 1:1,`)} j = 1:1)`, "200"],
  "100,001 variables": [() => "var x[1:100000], z", "100,000"],
  "10¹⁸ variables": [() => "var x[1:1e9, 1:1e9]", "100,000"],
  "21 index dimensions": [() => "var x\nx >= sin(u*sum(y)) for y[1:20] in [0, 1], u in [0, 1]", "20"],
  "10⁹ index dimensions": [() => "var x\nx >= y[1] for y[1:1e9] in [0, 1]", "1,000"],
  "a sum of 10¹⁰ terms": [() => "var x\nminimize sum((x - i)^2, i = 1:1e10)", "2,000,000"],
  "a sum of 10⁶ terms of 5 nodes": [() => "var x\nminimize sum(sin(x - i)^2, i = 1:1e6)", "2,000,000"],
  "nested sums of 10⁸ terms": [() => "var x\nminimize sum(sin(i*x + j), i = 1:1e4, j = 1:1e4)", "2,000,000"],
  "nested sums of a constant": [
    () => "var x\nminimize x + sum(sum(sum(0*i*j, k = 1:1e4), j = 1:1e4), i = 1:1e4)",
    "2,000,000",
  ],
  "definitions that double": [() => doubling((f) => `${f}(sin(u)) + ${f}(cos(u))`), "2,000,000"],
  "definitions that double by composition": [() => doubling((f) => `${f}(${f}(u))`), "2,000,000"],
  "definitions that double on constants": [
    () => doubling((f) => `${f}(2*u) + ${f}(2*u + 1)`).replace("f60(x)", "x*f60(1)"),
    "2,000,000",
  ],
  "lists that double": [
    () => `var x\nlet a0 = [x, x, x, x]\n${lines(60, (k) => `let a${k} = [a${k - 1}, a${k - 1}, a${k - 1}]`)}`,
    "2,000,000",
  ],
  "150 nested derivatives": [
    () => `var x\n${"diff(".repeat(150)}exp(sin(x*y))/(1 + y^2)${", y)".repeat(150)} <= 1 for y in [0, 1]`,
    "2,000,000",
  ],
  "10⁶ constraints": [() => "var x\nx >= i for i = 1:1e6", "2,000,000"],
  "10¹² counters, all filtered out": [() => "var x\nx >= i for i = 1:1e6, j = 1:1e6 where i < 0", "2,000,000"],
  "a degree of 10⁹": [() => "var x\nx >= chebyshev(1e9, y) for y in [0, 1]", "10,000"],
  "10⁶ constants of high degree": [() => "var x\nminimize x*sum(chebyshev(1e4, 1/i), i = 1:1e6)", "2,000,000"],
  "10⁶ large binomials": [() => "var x\nminimize x*sum(1/binomial(1000, 500 + 0*i), i = 1:1e6)", "2,000,000"],
};

/** Sound texts of about `size` characters. */
export const GROWING: Record<string, (size: number) => string> = {
  "one flat sum": (size) => `var x\nminimize x${lines(size / 14, (k) => ` + ${k}*x^2`).replaceAll("\n", "")}`,
  "one sum over many lines": (size) => `var x\nminimize x\n${lines(size / 14, (k) => `- ${k}*x^2`)}`,
  "many constraints": (size) => `var x\n${lines(size / 34, (k) => `x >= sin(${k}*y) for y in [0, 1]`)}`,
  "many definitions": (size) => `var x\nlet d0 = x\n${lines(size / 25, (k) => `let d${k} = d${k - 1} + ${k % 99}`)}`,
  "a long list": (size) => `param w = [${lines(size / 10, (k) => `${k}.5,`)} 0]\nvar x\nminimize x*sum(w)`,
  "pasted from a paper": (size) => `var x₁\n${lines(size / 44, (k) => `x₁² − ${k}·y ≤ 0, ∀ y ∈ [0, 1]`)}`,
};
