/** A Rust module, with the standard library alone. */
import { commented, joinBlocks, namesOf, type Language, type SpelledRoutine, type SpelledTable } from "../language.ts";
import { decimal, fitsInt32, listed, literal } from "../literals.ts";
import { QUADRATURE_COMMENTS, quadratureLiterals } from "../quadrature.ts";

const nameOf =
  namesOf(`sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1:exp_m1 log:ln log1p:ln_1p
  log2 log10 sqrt cbrt abs min max power:powf`);

const typeOf = (isSingle: boolean): string => (isSingle ? "f32" : "f64");

const number = (value: number, isSingle: boolean): string =>
  literal(
    isSingle ? Math.fround(value) : value,
    (finite) => decimal(finite, isSingle),
    `${typeOf(isSingle)}::INFINITY`,
    `${typeOf(isSingle)}::NAN`,
  );

function table({ name, values, isScalar, type, comment }: SpelledTable): string[] {
  const declared = type === "whole" ? (fitsInt32(values) ? "i32" : "i64") : typeOf(type === "single");
  const entries = values.map((value) => (type === "whole" ? String(value) : number(value, type === "single")));
  if (isScalar) return [...commented("//", comment), `pub const ${name}: ${declared} = ${entries[0]};`];
  return [
    ...commented("//", comment),
    `pub static ${name}: [${declared}; ${values.length}] = [`,
    ...listed("    ", entries),
    "];",
  ];
}

function routine(real: string, { name, comment, parameters, body, results, role }: SpelledRoutine): string[] {
  const isComplex = results.length > 1;
  const spelled = parameters.map((each) => `${each.isUsed ? "" : "_"}${each.name}`);
  const isIntegrand = role === "integrand";
  const [own, given] = isIntegrand ? [spelled.slice(0, 1), spelled.slice(1)] : [spelled, []];
  const statements = [
    ...given.map((parameter, k) => `let ${parameter} = given[${k}];`),
    ...body.map((each) =>
      each.isFirst
        ? `let ${each.isReassigned ? "mut " : ""}${each.name}: ${real} = ${each.value};`
        : `${each.name} = ${each.value};`,
    ),
    ...(isComplex ? ["(", ...listed("    ", results), ")"] : results),
  ];
  const declared = [
    ...own.map((each, k) => `${each}: ${parameters[k].isComplex ? `(${real}, ${real})` : real}`),
    ...(isIntegrand ? [`given: &[${real}]`] : []),
  ].join(", ");
  return [
    ...commented("///", [
      ...comment,
      ...(isComplex || parameters.some((each) => each.isComplex)
        ? ["A complex number is its real part and its imaginary part."]
        : []),
    ]),
    `${role ? "" : "pub "}fn ${name}(${declared}) -> ${isComplex ? `(${real}, ${real})` : real} {`,
    ...statements.map((statement) => `    ${statement}`),
    "}",
  ];
}

function quadrature(real: string): string {
  const { inner, outer, weights, epsilon, relaxing } = quadratureLiterals(real === "f32");
  return `type Integrand = fn(${real}, &[${real}]) -> ${real};

/// ${QUADRATURE_COMMENTS.rule}
fn lobatto(f: Integrand, given: &[${real}], start: ${real}, end: ${real}) -> ${real} {
    let (centre, half) = ((start + end) / 2.0, (end - start) / 2.0);
    let pair = |point: ${real}| f(centre - point * half, given) + f(centre + point * half, given);
    half * (${weights[0]} * f(centre, given)
        + ${weights[1]} * pair(${inner})
        + ${weights[2]} * pair(${outer})
        + ${weights[3]} * (f(start, given) + f(end, given)))
}

/// ${QUADRATURE_COMMENTS.steps}
fn integrate(f: Integrand, ends: &[${real}], given: &[${real}]) -> ${real} {
    let epsilon: ${real} = ${epsilon};
    let mut total = 0.0;
    for range in ends.windows(2) {
        // ${QUADRATURE_COMMENTS.ends}
        let inset = epsilon * (range[0].abs() + range[1].abs());
        let (first, last) = (range[0] + inset, range[1] - inset);
        let (mut start, mut step, mut share) = (first, last - first, epsilon);
        let (mut size, mut sum): (${real}, ${real}) = (0.0, 0.0);
        while start < last {
            let end = last.min(start + step);
            let middle = (start + end) / 2.0;
            let whole = lobatto(f, given, start, end);
            let left = lobatto(f, given, start, middle);
            let right = lobatto(f, given, middle, end);
            size = size.max(whole.abs() + left.abs() + right.abs());
            if (left + right - whole).abs() > share * size {
                step = (end - start) / 2.0;
                share *= ${relaxing};
            } else {
                sum += left + right;
                (start, step) = (end, 2.0 * (end - start));
            }
        }
        if first < last {
            total += sum * ((range[1] - range[0]) / (last - first));
        }
    }
    total
}`;
}

function helpers(real: string): Record<string, string> {
  const harmonics = (name: string, wave: string): string => `/// The sum of \`terms[k] ${wave}((first + k step) x)\`.
fn ${name}(terms: &[${real}], first: ${real}, step: ${real}, x: ${real}) -> ${real} {
    let mut sum = 0.0;
    for (k, term) in terms.iter().enumerate() {
        sum += term * ((first + k as ${real} * step) * x).${wave}();
    }
    sum
}`;
  return {
    clenshaw: `/// The sum of \`terms[k] T_k(x)\`, by Clenshaw's recurrence.
fn clenshaw(terms: &[${real}], x: ${real}) -> ${real} {
    let (mut next, mut after) = (0.0, 0.0);
    for term in terms[1..].iter().rev() {
        (next, after) = (term + 2.0 * x * next - after, next);
    }
    terms[0] + x * next - after
}`,
    cosine_sum: harmonics("cosine_sum", "cos"),
    sine_sum: harmonics("sine_sum", "sin"),
    de_boor: `/// A B-spline of degree 20 or less, by de Boor's algorithm. Beyond its ends, its outer pieces go on.
fn de_boor(terms: &[${real}], knots: &[${real}], x: ${real}) -> ${real} {
    let degree = knots.len() - terms.len() - 1;
    let first = knots[degree + 1..terms.len()].partition_point(|&knot| knot <= x);
    let mut points = [0.0; 21];
    points[..=degree].copy_from_slice(&terms[first..=first + degree]);
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let (from, to) = (knots[first + j], knots[first + degree + j + 1 - level]);
            points[j] = points[j - 1] + (x - from) / (to - from) * (points[j] - points[j - 1]);
        }
    }
    points[degree]
}`,
    integral: quadrature(real),
    sinc: `fn sinc(x: ${real}) -> ${real} {
    let angle = std::${real}::consts::PI * x;
    if angle == 0.0 {
        1.0
    } else {
        angle.sin() / angle
    }
}`,
  };
}

export const RUST: Language = {
  title: "Rust",
  hasSingle: true,
  reserved:
    `abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if impl in
    let loop macro match mod move mut override priv pub ref return self static struct super trait true try type typeof unsafe
    unsized use virtual where while yield main std f32 f64 given`.split(/\s+/),
  spell: { table: (name) => name.toUpperCase(), other: (name) => name.toLowerCase() },
  call: (operator, args, isSingle) =>
    operator === "sinc"
      ? `sinc(${args[0]})`
      : nameOf(operator) && `${typeOf(isSingle)}::${nameOf(operator)}(${args.join(", ")})`,
  number,
  entry: (name, position) => `${name}[${position}]`,
  pass: (name) => `&${name}`,
  integral: (integrand, ends, args) => `integrate(${integrand}, ${ends}, &[${args}])`,
  complex: (re, im) => `(${re}, ${im})`,
  part: (name, part) => `${name}.${part === "re" ? 0 : 1}`,
  choice: (condition, yes, no) => {
    const bare = (text: string): string =>
      text.startsWith("(if ") && text.endsWith("})") && !text.includes("}) ") ? text.slice(1, -1) : text;
    return `if ${condition} { ${bare(yes)} } else { ${bare(no)} }`;
  },
  file({ header, isSingle, tables, routines, needs }) {
    const real = typeOf(isSingle);
    const known = helpers(real);
    return joinBlocks([
      commented("//", header),
      ...tables.map(table),
      ...[...needs].map((need) => known[need] ?? ""),
      ...routines.map((each) => routine(real, each)),
    ]);
  },
};
