/** Python 3, with its standard library alone. */
import { commented, joinBlocks, namesOf, type Language, type SpelledRoutine, type SpelledTable } from "../language.ts";
import { decimal, hexadecimal, listed, literal } from "../literals.ts";
import { QUADRATURE_COMMENTS, quadratureLiterals } from "../quadrature.ts";

const inMath =
  namesOf(`sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 sqrt
  erf erfc gamma lgamma power:pow`);
const plain = namesOf("abs min max sinc cbrt");

const number = (value: number, write: (value: number) => string = decimal): string =>
  literal(value, write, "math.inf", "math.nan");

function table({ name, values, isScalar, type, comment }: SpelledTable): string[] {
  const exact = (value: number): string => `float.fromhex("${hexadecimal(value)}")`;
  const entries = values.map((value) => (type === "whole" ? String(value) : number(value, exact)));
  const remarks = type === "whole" ? [] : values.map((value) => ` # ${value}`);
  if (isScalar) return [...commented("#", comment), `${name} = ${entries[0]} ${remarks.join("")}`.trimEnd()];
  return [...commented("#", comment), `${name} = (`, ...listed("    ", entries, remarks), ")"];
}

function routine({ name, comment, parameters, body, results }: SpelledRoutine): string[] {
  const statements = [
    ...comment.map((line) => `"""${line}"""`),
    ...body.map((each) => `${each.name} = ${each.value}`),
    ...(results.length > 1 ? ["return complex(", ...listed("    ", results), ")"] : [`return ${results[0]}`]),
  ];
  return [
    `def ${name}(${parameters.map((each) => each.name).join(", ")}):`,
    ...statements.map((line) => `    ${line}`),
  ];
}

const harmonics = (name: string, wave: string): string => `def ${name}(terms, first, step, x):
    """The sum of terms[k] ${wave}((first + k step) x)."""
    total = 0.0
    for k, term in enumerate(terms):
        total += term * math.${wave}((first + k * step) * x)
    return total`;

const { inner, outer, weights, epsilon, relaxing } = quadratureLiterals();

const HELPERS: Record<string, string> = {
  clenshaw: `def clenshaw(terms, x):
    """The sum of terms[k] T_k(x), by Clenshaw's recurrence."""
    following = after = 0.0
    for term in terms[:0:-1]:
        following, after = term + 2.0 * x * following - after, following
    return terms[0] + x * following - after`,
  cosine_sum: harmonics("cosine_sum", "cos"),
  sine_sum: harmonics("sine_sum", "sin"),
  de_boor: `def de_boor(terms, knots, x):
    """A B-spline, by de Boor's algorithm. Beyond its ends, its outer pieces go on."""
    degree = len(knots) - len(terms) - 1
    piece = bisect.bisect_right(knots, x, degree + 1, len(terms)) - 1
    points = list(terms[piece - degree : piece + 1])
    for level in range(1, degree + 1):
        for j in range(degree, level - 1, -1):
            start, end = knots[piece + j - degree], knots[piece + j + 1 - level]
            points[j] = points[j - 1] + (x - start) / (end - start) * (points[j] - points[j - 1])
    return points[degree]`,
  integral: `def lobatto(f, given, start, end):
    """${QUADRATURE_COMMENTS.rule}"""
    centre, half = (start + end) / 2, (end - start) / 2
    inner, outer = ${inner} * half, ${outer} * half
    return half * (
        ${weights[0]} * f(centre, *given)
        + ${weights[1]} * (f(centre - inner, *given) + f(centre + inner, *given))
        + ${weights[2]} * (f(centre - outer, *given) + f(centre + outer, *given))
        + ${weights[3]} * (f(start, *given) + f(end, *given))
    )


def integrate(f, ends, *given):
    """${QUADRATURE_COMMENTS.steps}"""
    epsilon = ${epsilon}
    total = 0.0
    for low, high in zip(ends, ends[1:]):
        # ${QUADRATURE_COMMENTS.ends}
        inset = epsilon * (abs(low) + abs(high))
        first, last = low + inset, high - inset
        start, step, share, size, part = first, last - first, epsilon, 0.0, 0.0
        while start < last:
            end = min(start + step, last)
            middle = (start + end) / 2
            whole = lobatto(f, given, start, end)
            left, right = lobatto(f, given, start, middle), lobatto(f, given, middle, end)
            size = max(size, abs(whole) + abs(left) + abs(right))
            if abs(left + right - whole) > share * size:
                step = (end - start) / 2
                share *= ${relaxing}
            else:
                part += left + right
                start, step = end, 2 * (end - start)
        if first < last:
            total += part * ((high - low) / (last - first))
    return total`,
  sinc: `def sinc(x):
    return math.sin(math.pi * x) / (math.pi * x) if x else 1.0`,
  cbrt: `def cbrt(x):
    return math.copysign(abs(x) ** (1 / 3), x)`,
};

export const PYTHON: Language = {
  title: "Python",
  hasSingle: false,
  reserved:
    `False None True and as assert async await break class continue def del elif else except finally for from global if
    import in is lambda nonlocal not or pass raise return try while with yield math bisect float complex abs min max len list
    range enumerate zip cbrt`.split(/\s+/),
  call(operator, args) {
    const name = plain(operator) ?? (inMath(operator) && `math.${inMath(operator)}`);
    return name && `${name}(${args.join(", ")})`;
  },
  number: (value) => number(value),
  entry: (name, position) => `${name}[${position}]`,
  pass: (name) => name,
  integral: (integrand, ends, args) => `integrate(${integrand}, ${ends}, ${args})`,
  complex: (re, im) => `complex(${re}, ${im})`,
  part: (name, part) => `${name}.${part === "re" ? "real" : "imag"}`,
  choice: (condition, yes, no) => `${yes} if ${condition} else ${no}`,
  file({ header, tables, routines, needs }) {
    const constants = joinBlocks(tables.map(table)).trimEnd();
    const functions = joinBlocks(
      [...[...needs].map((need) => HELPERS[need] ?? ""), ...routines.map(routine)],
      "\n\n\n",
    ).trimEnd();
    const imports = ["bisect", "math"].filter((name) => `${constants}${functions}`.includes(`${name}.`));
    const top = joinBlocks([commented("#", header), imports.map((name) => `import ${name}`), constants]).trimEnd();
    return joinBlocks([top, functions], "\n\n\n");
  },
};
