/**
 * Which terms of a basis follow from the others. No ball can show that, so formulas are multiplied out, with rational
 * coefficients, into products of atoms: the index, and whatever is no sum or product. Other identities go unseen.
 */
import { numberOf, partsOf, type Formula } from "../../expression/digits/formula.ts";
import type { LinearForm } from "../../model/fit/fit.ts";
import { exactly, shifted } from "../../numeric/digits/ball.ts";
import { splitDecimal } from "../../numeric/digits/decimal.ts";

/** Whole coefficients by their monomial, which has `POWER_BITS` for the power of each atom. */
type Terms = ReadonlyMap<bigint, bigint>;

interface Expanded {
  readonly terms: Terms;
  readonly denominator: bigint;
  /** No atom has a higher power. */
  readonly degree: number;
}

const POWER_BITS = 16;
/** A product with more terms, or a decimal with a larger exponent, stays an atom. */
const MOST_TERMS = 4000;
const LARGEST_EXPONENT = 400;

const fraction = (numerator: bigint, denominator: bigint): Expanded => ({
  terms: new Map(numerator === 0n ? [] : [[0n, numerator]]),
  denominator,
  degree: 0,
});

function commonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** Adds factor × the monomial `lift` × the terms to a sum. */
function gather(sum: Map<bigint, bigint>, terms: Terms, factor: bigint, lift = 0n): Map<bigint, bigint> {
  for (const [monomial, coefficient] of terms) {
    const total = (sum.get(monomial + lift) ?? 0n) + factor * coefficient;
    if (total === 0n) sum.delete(monomial + lift);
    else sum.set(monomial + lift, total);
  }
  return sum;
}

function add(a: Expanded, b: Expanded): Expanded {
  const denominator = (a.denominator / commonDivisor(a.denominator, b.denominator)) * b.denominator;
  const terms = gather(gather(new Map(), a.terms, denominator / a.denominator), b.terms, denominator / b.denominator);
  return { terms, denominator, degree: Math.max(a.degree, b.degree) };
}

function multiply(a: Expanded, b: Expanded): Expanded | null {
  const degree = a.degree + b.degree;
  if (a.terms.size * b.terms.size > MOST_TERMS || degree >= 2 ** POWER_BITS) return null;
  const terms = new Map<bigint, bigint>();
  for (const [monomial, coefficient] of a.terms) gather(terms, b.terms, coefficient, monomial);
  return { terms, denominator: a.denominator * b.denominator, degree };
}

function constantOf(formula: Formula): Expanded | null {
  if (formula.operation === "decimal") {
    const decimal = splitDecimal(String(formula.datum));
    if (decimal === null || Math.abs(decimal.power) > LARGEST_EXPONENT) return null;
    const scale = 10n ** BigInt(Math.abs(decimal.power));
    return decimal.power < 0 ? fraction(decimal.digits, scale) : fraction(decimal.digits * scale, 1n);
  }
  const { mantissa, exponent, radius } = exactly(numberOf(formula) ?? NaN);
  return radius > 0 ? null : fraction(shifted(mantissa, Math.max(0, exponent)), shifted(1n, Math.max(0, -exponent)));
}

function expandAll(roots: readonly Formula[]): Map<Formula, Expanded> {
  const known = new Map<Formula, Expanded>();
  const atoms = new Map<string, Expanded>();
  const atom = (name: string): Expanded => {
    const terms = new Map([[shifted(1n, POWER_BITS * atoms.size), 1n]]);
    const found = atoms.get(name) ?? { terms, denominator: 1n, degree: 1 };
    atoms.set(name, found);
    return found;
  };
  const expand = (part: Formula, [a, b]: readonly Expanded[]): Expanded | null => {
    if (part.operation === "add") return add(a, b);
    if (part.operation === "multiply") return multiply(a, b);
    if (part.operation === "negate") return { ...a, denominator: -a.denominator };
    if (part.operation !== "divide") return constantOf(part);
    const divisor = b.terms.size === 1 ? b.terms.get(0n) : undefined;
    return multiply(a, divisor === undefined ? atom(`1/${part.args[1].id}`) : fraction(b.denominator, divisor));
  };
  for (const part of partsOf(roots)) {
    const args = part.args.flatMap((argument) => known.get(argument) ?? []);
    known.set(part, expand(part, args) ?? atom(String(part.id)));
  }
  return known;
}

/** The places, among the first `count`, whose term is in all the forms the same combination of those before it. */
export function redundantTerms(forms: readonly LinearForm[], count: number): Set<number> {
  const known = expandAll(forms.flatMap((form) => form.slice(0, count)));
  const redundant = new Set<number>();
  const pivots: { monomial: bigint; terms: Terms }[] = [];
  for (let place = 0; place < count; place++) {
    // The terms of each form are kept apart by the monomial's remainder.
    const parts = forms
      .flatMap((form) => known.get(form[place]) ?? [])
      .map((own, k) => {
        const terms = [...own.terms].map(([key, each]) => [key * BigInt(forms.length) + BigInt(k), each] as const);
        return { ...own, terms: new Map(terms) };
      });
    let rest = parts.reduce<Expanded>(add, fraction(0n, 1n)).terms;
    for (const { monomial, terms } of pivots) {
      const own = rest.get(monomial);
      if (own === undefined) continue;
      const left = gather(gather(new Map(), rest, terms.get(monomial) ?? 0n), terms, -own);
      const divisor = [...left.values()].reduce(commonDivisor, 0n);
      rest = new Map([...left].map(([key, coefficient]) => [key, coefficient / divisor]));
    }
    if (rest.size === 0) redundant.add(place);
    else pivots.push({ monomial: [...rest.keys()].reduce((a, b) => (a > b ? a : b)), terms: rest });
  }
  return redundant;
}
