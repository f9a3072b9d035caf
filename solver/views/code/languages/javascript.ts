/** An ES module. */
import { commented, joinBlocks, namesOf, type Language, type SpelledRoutine, type SpelledTable } from "../language.ts";
import { listed } from "../literals.ts";
import { QUADRATURE_COMMENTS, quadratureLiterals } from "../quadrature.ts";

const nameOf =
  namesOf(`sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 sqrt
  cbrt abs min max power:pow`);

function table({ name, values, isScalar, comment }: SpelledTable): string[] {
  const lines = isScalar
    ? [`export const ${name} = ${values[0]};`]
    : [`export const ${name} = [`, ...listed("  ", values.map(String)), "];"];
  return [...commented("//", comment), ...lines];
}

function routine({ name, comment, parameters, body, results: [re, im], role }: SpelledRoutine): string[] {
  const statements = [
    ...body.map((each) => `${!each.isFirst ? "" : each.isReassigned ? "let " : "const "}${each.name} = ${each.value};`),
    ...(im ? ["return {", `  re: ${re},`, `  im: ${im},`, "};"] : [`return ${re};`]),
  ];
  const signature = `${role ? "" : "export "}function ${name}(${parameters.map((each) => each.name).join(", ")}) {`;
  return [...commented("//", comment), signature, ...statements.map((statement) => `  ${statement}`), "}"];
}

const harmonics = (name: string, wave: string): string => `// The sum of terms[k] ${wave}((first + k step) x).
function ${name}(terms, first, step, x) {
  return terms.reduce((sum, term, k) => sum + term * Math.${wave}((first + k * step) * x), 0);
}`;

const { inner, outer, weights, epsilon, relaxing } = quadratureLiterals();

const HELPERS: Record<string, string> = {
  clenshaw: `// The sum of terms[k] T_k(x), by Clenshaw's recurrence.
function clenshaw(terms, x) {
  let next = 0;
  let after = 0;
  for (let k = terms.length - 1; k > 0; k--) {
    const current = terms[k] + 2 * x * next - after;
    after = next;
    next = current;
  }
  return terms[0] + x * next - after;
}`,
  cosine_sum: harmonics("cosine_sum", "cos"),
  sine_sum: harmonics("sine_sum", "sin"),
  de_boor: `// A B-spline, by de Boor's algorithm. Beyond its ends, its outer pieces go on.
function de_boor(terms, knots, x) {
  const degree = knots.length - terms.length - 1;
  let low = degree;
  let high = terms.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle - 1;
  }
  const points = terms.slice(low - degree, low + 1);
  for (let level = 1; level <= degree; level++) {
    for (let j = degree; j >= level; j--) {
      const from = knots[low + j - degree];
      const to = knots[low + j + 1 - level];
      points[j] = points[j - 1] + ((x - from) / (to - from)) * (points[j] - points[j - 1]);
    }
  }
  return points[degree];
}`,
  integral: `// ${QUADRATURE_COMMENTS.rule}
function lobatto(f, given, start, end) {
  const centre = (start + end) / 2;
  const half = (end - start) / 2;
  const pair = (point) => f(centre - point * half, ...given) + f(centre + point * half, ...given);
  const sum =
    ${weights[0]} * f(centre, ...given) +
    ${weights[1]} * pair(${inner}) +
    ${weights[2]} * pair(${outer}) +
    ${weights[3]} * (f(start, ...given) + f(end, ...given));
  return half * sum;
}

// ${QUADRATURE_COMMENTS.steps}
function integrate(f, ends, ...given) {
  const epsilon = ${epsilon};
  let total = 0;
  for (let k = 1; k < ends.length; k++) {
    // ${QUADRATURE_COMMENTS.ends}
    const inset = epsilon * (Math.abs(ends[k - 1]) + Math.abs(ends[k]));
    const [first, last] = [ends[k - 1] + inset, ends[k] - inset];
    let [start, step, share, size, sum] = [first, last - first, epsilon, 0, 0];
    while (start < last) {
      const end = Math.min(start + step, last);
      const middle = (start + end) / 2;
      const whole = lobatto(f, given, start, end);
      const [left, right] = [lobatto(f, given, start, middle), lobatto(f, given, middle, end)];
      size = Math.max(size, Math.abs(whole) + Math.abs(left) + Math.abs(right));
      if (Math.abs(left + right - whole) > share * size) {
        step = (end - start) / 2;
        share *= ${relaxing};
      } else {
        sum += left + right;
        step = 2 * (end - start);
        start = end;
      }
    }
    if (first < last) total += sum * ((ends[k] - ends[k - 1]) / (last - first));
  }
  return total;
}`,
  sinc: `function sinc(x) {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}`,
};

export const JAVASCRIPT: Language = {
  title: "JavaScript",
  hasSingle: false,
  reserved:
    `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
    finally for function if implements import in instanceof interface let new null package private protected public return static
    super switch then this throw true try typeof var void while with yield undefined Infinity NaN Math`.split(/\s+/),
  call: (operator, args) =>
    operator === "sinc" ? `sinc(${args[0]})` : nameOf(operator) && `Math.${nameOf(operator)}(${args.join(", ")})`,
  number: (value) => String(value),
  entry: (name, position) => `${name}[${position}]`,
  pass: (name) => name,
  integral: (integrand, ends, args) => `integrate(${integrand}, ${ends}, ${args})`,
  complex: (re, im) => `{ re: ${re}, im: ${im} }`,
  part: (name, part) => `${name}.${part}`,
  choice: (condition, yes, no) => `${condition} ? ${yes} : ${no}`,
  file: ({ header, tables, routines, needs }) =>
    joinBlocks([
      commented("//", header),
      ...tables.map(table),
      ...[...needs].map((need) => HELPERS[need] ?? ""),
      ...routines.map(routine),
    ]),
};
