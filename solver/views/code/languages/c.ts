/** C99. */
import { joinBlocks, namesOf, type Language, type SpelledRoutine, type SpelledTable } from "../language.ts";
import { decimal, fitsInt32, hexadecimal, listed, literal } from "../literals.ts";
import { QUADRATURE_COMMENTS, quadratureLiterals } from "../quadrature.ts";

const nameOf = namesOf(`sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10
  sqrt cbrt erf erfc lgamma gamma:tgamma power:pow abs:fabs min:fmin max:fmax`);

/** Each also with the endings of its other precisions. */
const LIBRARY =
  `sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp exp2 exp10 expm1 log log1p log2 log10
  logb ilogb sqrt cbrt erf erfc lgamma tgamma gamma pow pow10 fabs fmin fmax fma fdim fmod hypot ceil floor round lround llround
  rint lrint llrint trunc nearbyint remainder remquo drem frexp ldexp modf scalb scalbn scalbln nan nextafter nexttoward
  copysign finite isinf isnan significand sincos j0 j1 jn y0 y1 yn cabs carg cimag creal conj cproj cexp clog cpow csqrt csin ccos
  ctan casin cacos catan csinh ccosh ctanh casinh cacosh catanh`.split(/\s+/);
const WORDS =
  `auto break case char const continue default do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof bool true false
  nullptr constexpr alignas alignof main complex imaginary I NAN INFINITY HUGE_VAL M_E M_PI NULL signgam signbit isfinite isnormal
  fpclassify float_t double_t int32_t int64_t linux unix abs labs div exit abort free malloc calloc realloc alloca index rindex ffs
  fork time signal read write printf puts putc scanf given integrand`.split(/\s+/);

/** Neither the marks of a comment nor a trigraph may stand in one. */
const inert = (text: string): string => text.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ");
const comment = (lines: readonly string[]): string[] =>
  lines.length <= 1
    ? lines.map((line) => `/* ${inert(line)} */`)
    : ["/*", ...lines.map((line) => ` * ${inert(line)}`.trimEnd()), " */"];

const number = (value: number, isSingle: boolean, write = decimal): string =>
  literal(
    isSingle ? Math.fround(value) : value,
    (finite) => write(finite, isSingle) + (isSingle ? "f" : ""),
    "INFINITY",
    "NAN",
  );

function table({ name, values, isScalar, type, comment: lines }: SpelledTable): string[] {
  const isWhole = type === "whole";
  const declared = isWhole ? (fitsInt32(values) ? "int32_t" : "int64_t") : type === "single" ? "float" : "double";
  const entries = values.map((value) => (isWhole ? String(value) : number(value, type === "single", hexadecimal)));
  const remarks = isWhole ? [] : values.map((value) => `/* ${decimal(value, type === "single")} */`);
  if (isScalar) return [...comment(lines), `const ${declared} ${name} = ${entries[0]}; ${remarks.join("")}`.trimEnd()];
  return [
    ...comment(lines),
    `const ${declared} ${name}[${values.length}] = {`,
    ...listed("    ", entries, remarks),
    "};",
  ];
}

const usesComplex = ({ parameters, results }: SpelledRoutine): boolean =>
  results.length > 1 || parameters.some(({ isComplex }) => isComplex);

function routine(
  real: string,
  { name, comment: lines, parameters, body, results: [result, imaginary], role }: SpelledRoutine,
): string[] {
  const isIntegrand = role === "integrand";
  const [own, given] = isIntegrand ? [parameters.slice(0, 1), parameters.slice(1)] : [parameters, []];
  const statements = [
    ...given.map((parameter, k) => `const ${real} ${parameter.name} = given[${k}];`),
    ...parameters.filter(({ isUsed }) => !isUsed).map((parameter) => `(void)${parameter.name};`),
    ...body.map(
      (each) => `${!each.isFirst ? "" : `${each.isReassigned ? "" : "const "}${real} `}${each.name} = ${each.value};`,
    ),
    ...(imaginary ? [`return (${result})`, `    + (${imaginary}) * I;`] : [`return ${result};`]),
  ];
  const declared = [
    ...own.map((each) => `${real}${each.isComplex ? " complex" : ""} ${each.name}`),
    ...(isIntegrand ? [`const ${real} *given`] : []),
  ];
  const signature = `${role ? "static " : ""}${real}${imaginary ? " complex" : ""} ${name}(${declared.join(", ")})`;
  return [...comment(lines), signature, "{", ...statements.map((statement) => `    ${statement}`), "}"];
}

function quadrature(real: string, f: string): string {
  const { inner, outer, weights, epsilon, relaxing } = quadratureLiterals(real === "float", f);
  return `typedef ${real} integrand(${real} t, const ${real} *given);

/* ${QUADRATURE_COMMENTS.rule} */
static ${real} lobatto(integrand *f, const ${real} *given, ${real} start, ${real} end)
{
    const ${real} centre = (start + end) / 2, half = (end - start) / 2;
    const ${real} inner = ${inner} * half, outer = ${outer} * half;
    return half * (${weights[0]} * f(centre, given)
        + ${weights[1]} * (f(centre - inner, given) + f(centre + inner, given))
        + ${weights[2]} * (f(centre - outer, given) + f(centre + outer, given))
        + ${weights[3]} * (f(start, given) + f(end, given)));
}

/* ${QUADRATURE_COMMENTS.steps} */
static ${real} integrate(integrand *f, const ${real} *ends, int count, const ${real} *given)
{
    const ${real} epsilon = ${epsilon};
    ${real} total = 0.0${f};
    for (int k = 1; k < count; k++) {
        /* ${QUADRATURE_COMMENTS.ends} */
        const ${real} inset = epsilon * (fabs${f}(ends[k - 1]) + fabs${f}(ends[k]));
        const ${real} first = ends[k - 1] + inset, last = ends[k] - inset;
        ${real} start = first, step = last - first, share = epsilon, size = 0.0${f}, sum = 0.0${f};
        while (start < last) {
            const ${real} end = fmin${f}(start + step, last), middle = (start + end) / 2;
            const ${real} whole = lobatto(f, given, start, end);
            const ${real} left = lobatto(f, given, start, middle), right = lobatto(f, given, middle, end);
            size = fmax${f}(size, fabs${f}(whole) + fabs${f}(left) + fabs${f}(right));
            if (fabs${f}(left + right - whole) > share * size) {
                step = (end - start) / 2;
                share *= ${relaxing};
            } else {
                sum += left + right;
                step = 2 * (end - start);
                start = end;
            }
        }
        if (first < last)
            total += sum * ((ends[k] - ends[k - 1]) / (last - first));
    }
    return total;
}`;
}

function helpers(real: string, f: string): Record<string, string> {
  const harmonics = (name: string, wave: string): string => `/* The sum of terms[k] ${wave}((first + k step) x). */
static ${real} ${name}(const ${real} *terms, int count, ${real} first, ${real} step, ${real} x)
{
    ${real} sum = 0.0${f};
    for (int k = 0; k < count; k++)
        sum += terms[k] * ${wave}${f}((first + (${real})k * step) * x);
    return sum;
}`;
  return {
    clenshaw: `/* The sum of terms[k] T_k(x), by Clenshaw's recurrence. */
static ${real} clenshaw(const ${real} *terms, int count, ${real} x)
{
    ${real} next = 0.0${f}, after = 0.0${f};
    for (int k = count - 1; k > 0; k--) {
        const ${real} current = terms[k] + 2.0${f} * x * next - after;
        after = next;
        next = current;
    }
    return terms[0] + x * next - after;
}`,
    cosine_sum: harmonics("cosine_sum", "cos"),
    sine_sum: harmonics("sine_sum", "sin"),
    de_boor: `/* A B-spline of degree 20 or less, by de Boor's algorithm. Beyond its ends, its outer pieces go on. */
static ${real} de_boor(const ${real} *terms, int count, const ${real} *knots, int knot_count, ${real} x)
{
    const int degree = knot_count - count - 1;
    int low = degree, high = count - 1;
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (knots[middle] <= x)
            low = middle;
        else
            high = middle - 1;
    }
    ${real} points[21] = {0.0${f}};
    for (int j = 0; j <= degree; j++)
        points[j] = terms[low - degree + j];
    for (int level = 1; level <= degree; level++) {
        for (int j = degree; j >= level; j--) {
            const ${real} from = knots[low + j - degree], to = knots[low + j + 1 - level];
            points[j] = points[j - 1] + (x - from) / (to - from) * (points[j] - points[j - 1]);
        }
    }
    return points[degree];
}`,
    integral: quadrature(real, f),
    sinc: `static ${real} sinc(${real} x)
{
    const ${real} angle = 3.141592653589793${f} * x;
    return angle == 0.0${f} ? 1.0${f} : sin${f}(angle) / angle;
}`,
  };
}

export const C: Language = {
  title: "C",
  hasSingle: true,
  reserved: [...WORDS, ...LIBRARY.flatMap((name) => [name, `${name}f`, `${name}l`])],
  call(operator, args, isSingle) {
    const name = nameOf(operator);
    return operator === "sinc" ? `sinc(${args[0]})` : name && `${name}${isSingle ? "f" : ""}(${args.join(", ")})`;
  },
  number,
  entry: (name, position) => `${name}[${position}]`,
  pass: (name, length) => `${name}, ${length}`,
  integral: (integrand, ends, args, isSingle) =>
    `integrate(${integrand}, ${ends}, (const ${isSingle ? "float" : "double"}[]){${args}})`,
  complex: (re, im) => `${re} + ${im} * I`,
  part: (name, part, isSingle) => `${part === "re" ? "creal" : "cimag"}${isSingle ? "f" : ""}(${name})`,
  choice: (condition, yes, no) => `${condition} ? ${yes} : ${no}`,
  file({ header, isSingle, tables, routines, needs }) {
    const real = isSingle ? "float" : "double";
    const known = helpers(real, isSingle ? "f" : "");
    const includes = [
      ...(routines.some(usesComplex) ? ["complex"] : []),
      "math",
      ...(tables.some(({ type }) => type === "whole") ? ["stdint"] : []),
    ];
    return joinBlocks([
      comment(header),
      includes.map((name) => `#include <${name}.h>`),
      ...tables.map(table),
      ...[...needs].map((need) => known[need] ?? ""),
      ...routines.map((each) => routine(real, each)),
    ]);
  },
};
