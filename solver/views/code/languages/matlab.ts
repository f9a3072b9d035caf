/** A function file for MATLAB and Octave. It returns a struct of the variables, and of handles to the functions. */
import { commented, joinBlocks, namesOf, type Language, type SpelledRoutine, type SpelledTable } from "../language.ts";
import { decimal, literal } from "../literals.ts";
import { QUADRATURE_COMMENTS, quadratureLiterals } from "../quadrature.ts";

const FUNCTIONS = `sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 sqrt erf erfc
  gamma lgamma:gammaln abs min max power sinc`;
const nameOf = namesOf(FUNCTIONS);

/** A single is written as the double that it equals, since MATLAB reads every number as one. */
const number = (value: number, isSingle: boolean): string =>
  literal(isSingle ? Math.fround(value) : value, (finite) => decimal(finite).replace(/\.0$/, ""), "Inf", "NaN");

const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);

function table({ name, values, isScalar, type, comment }: SpelledTable): string[] {
  const [open, close] = type === "single" ? ["single(", ")"] : ["", ""];
  const entries = values.map((value) => number(value, type === "single"));
  const lines = isScalar
    ? [`${name} = ${open}${entries[0]}${close};`]
    : [`${name} = ${open}[`, ...indented(entries), `]${close};`];
  return [...commented("%", comment), ...lines];
}

function routine({ name, comment, parameters, body, results: [re, im] }: SpelledRoutine): string[] {
  return indented([
    `function value = ${name}(${parameters.map((each) => (each.isUsed ? each.name : "~")).join(", ")})`,
    ...indented([
      ...commented("%", comment),
      ...body.map((each) => `${each.name} = ${each.value};`),
      ...(im ? [`value = complex(${re}, ...`, `    ${im});`] : [`value = ${re};`]),
    ]),
    "end",
  ]);
}

const harmonics = (name: string, wave: string): string => `function total = ${name}(terms, first, step, x)
% The sum of terms(k + 1) ${wave}((first + k step) x).
total = 0;
for k = 0:numel(terms) - 1
    total = total + terms(k + 1) * ${wave}((first + k * step) * x);
end
end`;

function quadrature(isSingle: boolean): string {
  const { inner, outer, weights, epsilon, relaxing } = quadratureLiterals(isSingle);
  return `function value = lobatto(f, start, stop)
% ${QUADRATURE_COMMENTS.rule}
centre = (start + stop) / 2;
half = (stop - start) / 2;
inner = ${inner} * half;
outer = ${outer} * half;
y = f([centre, centre - inner, centre + inner, centre - outer, centre + outer, start, stop]) + zeros(1, 7);
value = half * (${weights[0]} * y(1) + ${weights[1]} * (y(2) + y(3)) ...
    + ${weights[2]} * (y(4) + y(5)) + ${weights[3]} * (y(6) + y(7)));
end

function total = integrate(f, ends, varargin)
% ${QUADRATURE_COMMENTS.steps}
blank = zeros(1, class(ends));
for k = 1:numel(varargin)
    blank = blank + zeros(size(varargin{k}));
end
if ~isscalar(blank)
    given = cellfun(@(x) x + blank, varargin, 'UniformOutput', false);
    total = arrayfun(@(varargin) integrate(f, ends, varargin{:}), given{:});
    return
end
g = @(t) f(t, varargin{:});
epsilon = ${epsilon};
total = blank;
for k = 2:numel(ends)
    % ${QUADRATURE_COMMENTS.ends}
    inset = epsilon * (abs(ends(k - 1)) + abs(ends(k)));
    first = ends(k - 1) + inset;
    last = ends(k) - inset;
    [start, step, share, scale, part] = deal(first, last - first, epsilon, 0, 0);
    while start < last
        stop = min(start + step, last);
        middle = (start + stop) / 2;
        whole = lobatto(g, start, stop);
        left = lobatto(g, start, middle);
        right = lobatto(g, middle, stop);
        scale = max(scale, abs(whole) + abs(left) + abs(right));
        if abs(left + right - whole) > share * scale
            step = (stop - start) / 2;
            share = share * ${relaxing};
        else
            part = part + (left + right);
            step = 2 * (stop - start);
            start = stop;
        end
    end
    if first < last
        total = total + part * ((ends(k) - ends(k - 1)) / (last - first));
    end
end
end`;
}

const HELPERS: Record<string, string> = {
  clenshaw: `function value = clenshaw(terms, x)
% The sum of terms(k + 1) T_k(x), by Clenshaw's recurrence.
next = 0;
after = 0;
for k = numel(terms):-1:2
    current = terms(k) + 2 * x .* next - after;
    after = next;
    next = current;
end
value = terms(1) + x .* next - after;
end`,
  cosine_sum: harmonics("cosine_sum", "cos"),
  sine_sum: harmonics("sine_sum", "sin"),
  de_boor: `function value = de_boor(terms, knots, x)
% A B-spline, by de Boor's algorithm. Beyond its ends, its outer pieces go on.
degree = numel(knots) - numel(terms) - 1;
value = zeros(size(x), class(terms));
for k = 1:numel(x)
    first = sum(knots(degree + 2:numel(terms)) <= x(k));
    points = terms(first + 1:first + degree + 1);
    for level = 1:degree
        for j = degree + 1:-1:level + 1
            from = knots(first + j);
            to = knots(first + degree + j + 1 - level);
            points(j) = points(j - 1) + (x(k) - from) / (to - from) * (points(j) - points(j - 1));
        end
    end
    value(k) = points(degree + 1);
end
end`,
  sinc: `function value = sinc(x)
value = sin(pi * x) ./ (pi * x);
value(x == 0) = 1;
end`,
  select: `function value = choose(condition, yes, no)
% yes where the condition holds, and no elsewhere.
blank = zeros(size(condition + yes + no));
taken = (condition + blank) > 0;
yes = yes + blank;
value = no + blank;
value(taken) = yes(taken);
end`,
};

export const MATLAB: Language = {
  title: "MATLAB",
  hasSingle: true,
  reserved:
    `break case catch classdef continue else elseif end for function global if otherwise parfor persistent return spmd switch
    try while do until endif endfor endwhile endfunction endswitch unwind_protect fit value choose single complex real imag besselj nthroot
    Inf NaN ${FUNCTIONS}`.split(/[\s:]+/),
  call(operator, [a, b, ...more]) {
    if (operator === "besselj") return `besselj(${b}, ${a})`;
    if (operator === "cbrt") return `nthroot(${a}, 3)`;
    return nameOf(operator) && `${nameOf(operator)}(${[a, b, ...more].filter(Boolean).join(", ")})`;
  },
  number,
  entry: (name, position) => `${name}(${position + 1})`,
  pass: (name) => name,
  integral: (integrand, ends, args) => `integrate(@${integrand}, ${ends}, ${args})`,
  complex: (re, im) => `complex(${re}, ${im})`,
  part: (name, part) => `${part === "re" ? "real" : "imag"}(${name})`,
  choice: (condition, yes, no) => `choose(${condition}, ${yes}, ${no})`,
  byElement: ".",
  file({ name, header, isSingle, tables, routines, needs }) {
    const fields = [
      ...tables.map((each) => `fit.${each.name} = ${each.name};`),
      ...routines.filter(({ role }) => !role).map((each) => `fit.${each.name} = @${each.name};`),
    ];
    const usage = `fit = ${name}() holds the variables, and the functions as handles that work on arrays.`;
    return joinBlocks([
      [`function fit = ${name}()`, ...commented("%", [usage, "", ...header])],
      ...tables.map(table),
      fields,
      ...routines.map(routine),
      "end",
      ...[...needs].map((need) => (need === "integral" ? quadrature(isSingle) : (HELPERS[need] ?? ""))),
    ]);
  },
};
