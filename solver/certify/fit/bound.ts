/** Lower bounds on the error of a fit: de la Vallée Poussin's theorem, for any basis and side constraints. */
import {
  denominatorAt,
  formsOf,
  homogeneousForm,
  scaleForm,
  signed,
  type Cut,
  type Orientation,
  type Site,
  type Sites,
} from "../../model/fit/sites.ts";
import {
  exactly,
  isPositive,
  lowerEnd,
  midpoint,
  mignitude,
  negate,
  ONE,
  ZERO,
  type Arithmetic,
  type Ball,
} from "../../numeric/digits/ball.ts";
import { redundantTerms } from "./dependence.ts";

/** The cuts that an exchange ended on. They are evaluated afresh here, so a wrong hint can only cost the bound. */
export interface Reference {
  readonly cuts: readonly (Cut & { readonly weight: Ball })[];
}

/** The same for a rational fit at one level. */
export interface RatioReference extends Reference {
  readonly orientation: Orientation;
  /** Whether the sign of z₀ is one of the inequalities. */
  readonly usesScale: boolean;
  /** The sum of the denominator at these sites, times these positive numbers, is scaled to 1. */
  readonly normalisation: readonly { readonly site: Site; readonly factor: Ball }[];
}

/** terms · z + constant ≤ weight × δ, or the same with = and no weight. */
interface Row {
  readonly terms: readonly Ball[];
  readonly constant: Ball;
  readonly weight: Ball;
  readonly isEquality: boolean;
}

/** The multiplier, relative to the largest, that each opposite side gets where some multiplier may be 0. */
const NUDGE = 2 ** -60;

/** Solves a square system by elimination. Null unless every pivot is shown to differ from 0. */
function solve(on: Arithmetic, matrix: Ball[][]): Ball[] | null {
  const size = matrix.length;
  for (let k = 0; k < size; k++) {
    const quality = (row: readonly Ball[]): number =>
      mignitude(row[k]) / row.slice(k, size).reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 0;
    const qualities = matrix.map((row, i) => (i < k ? -1 : quality(row)));
    const best = qualities.indexOf(Math.max(...qualities));
    [matrix[k], matrix[best]] = [matrix[best], matrix[k]];
    const pivot = matrix[k];
    if (mignitude(pivot[k]) === 0) return null;
    for (const row of matrix.slice(k + 1)) {
      const factor = negate(on.divide(row[k], pivot[k]));
      if (factor !== ZERO) for (let j = k + 1; j <= size; j++) row[j] = on.add(row[j], on.multiply(factor, pivot[j]));
    }
  }
  const solution: Ball[] = [];
  for (let k = size - 1; k >= 0; k--) {
    const rest = on.dot(matrix[k].slice(k + 1, size), solution);
    solution.unshift(on.divide(on.subtract(matrix[k][size], rest), matrix[k][k]));
  }
  return solution;
}

/** Multipliers of `rows` that, with those given for `extras`, cancel every z and leave δ once. */
function multipliersOf(on: Arithmetic, rows: readonly Row[], extras: readonly [Row, Ball][]): Ball[] | null {
  const given = extras.map(([, multiplier]) => multiplier);
  const equation = (read: (row: Row) => Ball, total: Ball): Ball[] => [
    ...rows.map(read),
    on.subtract(
      total,
      on.dot(
        extras.map(([row]) => read(row)),
        given,
      ),
    ),
  ];
  const matrix = [...rows[0].terms.keys()]
    .map((j) => equation(({ terms }) => terms[j], ZERO))
    .filter((entries) => entries.some((entry) => entry !== ZERO));
  matrix.push(equation(({ weight }) => weight, ONE));
  return matrix.length === rows.length ? solve(on, matrix) : null;
}

/** No z meets the rows with a lower δ. `mirrors` are further rows that hold, each opposite to the row in its place. */
function leastLevel(on: Arithmetic, rows: readonly Row[], mirrors: readonly (Row | null)[]): number {
  if (rows.length === 0) return -Infinity;
  const holds = (multipliers: readonly Ball[]): boolean =>
    multipliers.every((multiplier, k) => rows[k].isEquality || multiplier === ZERO || isPositive(multiplier));
  let extras: [Row, Ball][] = [];
  let multipliers = multipliersOf(on, rows, extras);
  if (multipliers !== null && !holds(multipliers)) {
    const shares = multipliers;
    extras = mirrors.flatMap((mirror, k): [Row, Ball][] =>
      mirror && !isPositive(shares[k]) ? [[mirror, midpoint(on.divide(exactly(NUDGE), rows[k].weight))]] : [],
    );
    multipliers = extras.every(([, share]) => isPositive(share)) ? multipliersOf(on, rows, extras) : null;
    if (multipliers === null || !holds(multipliers)) {
      // Rows that carry nothing may leave a smaller square system.
      const kept = [...rows.keys()].filter((k) => rows[k].isEquality || isPositive(shares[k]));
      const pick = <Entry>(list: readonly Entry[]): Entry[] => kept.map((k) => list[k]);
      return kept.length < rows.length ? leastLevel(on, pick(rows), pick(mirrors)) : -Infinity;
    }
  }
  if (multipliers === null) return -Infinity;
  const constants = [...rows, ...extras.map(([row]) => row)].map(({ constant }) => constant);
  return lowerEnd(on.dot(constants, [...multipliers, ...extras.map(([, share]) => share)]));
}

/** The site at the precision of `sites`. Null unless its point is in the branch's interval. */
function revisit(sites: Sites, { branch, at }: Site): Site | null {
  const { on } = sites;
  const [low, high] = sites.spanOf(branch).inner;
  if (low === high) return sites.at(branch, low);
  const isInside = at.radius === 0 && on.difference(at, low) >= 0 && on.difference(high, at) >= 0;
  return isInside ? sites.at(branch, at) : null;
}

/** The other side of an error at the same point, from the same branch or from one that is its negative. */
function mirrorOf(sites: Sites, { site, sign }: Cut): Cut | null {
  const { branch, at } = site;
  if (branch.role !== "error") return null;
  if (branch.isTwoSided) return { site, sign: sign > 0 ? -1 : 1 };
  const opposite = sites.fit.formulas.negate(branch.formula);
  const other = sites.fit.branches.find(({ formula, role }) => formula === opposite && role === "error");
  const mirror = other && revisit(sites, { ...site, branch: other, at });
  return mirror ? { site: mirror, sign: 1 } : null;
}

/** `more` are further rows, made of the forms of the sites `others`. */
function boundBy(
  sites: Sites,
  { cuts }: Reference,
  rowOf: (cut: Cut, weight: Ball) => Row,
  more: readonly Row[] = [],
  others: readonly { readonly site: Site }[] = [],
): number {
  const [rows, mirrors]: [Row[], (Row | null)[]] = [[], []];
  for (const { site: hinted, sign, weight } of cuts) {
    const site = revisit(sites, hinted);
    if (site === null || (sign < 0 && !site.branch.isTwoSided)) return -Infinity;
    const mirror = mirrorOf(sites, { site, sign });
    rows.push(rowOf({ site, sign }, weight));
    mirrors.push(mirror && rowOf(mirror, weight));
  }
  rows.push(...more);
  if (rows.length === 0) return -Infinity;
  if (rows.length > rows[0].terms.length) return leastLevel(sites.on, rows, mirrors);
  // The rows leave some variable free. Multipliers that cancel some terms cancel every combination of them too.
  const branches = new Set([...cuts, ...others].map(({ site }) => site.branch));
  const redundant = redundantTerms(formsOf([...branches]), sites.fit.variables.length);
  const shorten = (row: Row): Row => ({ ...row, terms: row.terms.filter((_, j) => !redundant.has(j)) });
  return leastLevel(
    sites.on,
    rows.map(shorten),
    mirrors.map((mirror) => mirror && shorten(mirror)),
  );
}

/** No point that meets the constraints of a linear fit has a lower level. −Infinity where that is not shown. */
export function linearBound(sites: Sites, reference: Reference): number {
  const rowOf = ({ site: { branch, numerator }, sign }: Cut): Row => {
    const terms = signed(numerator, sign);
    const weight = branch.role === "error" ? ONE : ZERO;
    return {
      terms: terms.slice(0, -1),
      constant: terms[terms.length - 1],
      weight,
      isEquality: branch.role === "equality",
    };
  };
  return boundBy(sites, reference, rowOf);
}

/**
 * Whether no rational function of the reference's orientation, without a pole, has errors of at most `level`. One
 * that did would meet every row with δ = 0, whatever the weights.
 */
export function excludesLevel(sites: Sites, reference: RatioReference, level: number): boolean {
  const { on, fit } = sites;
  const { orientation, usesScale, normalisation } = reference;
  let sum: readonly Ball[] = [...fit.variables.map(() => ZERO), ZERO];
  for (const { site: hinted, factor } of normalisation) {
    const site = revisit(sites, hinted);
    if (site === null || site.branch.role !== "error" || !isPositive(factor)) return false;
    sum = denominatorAt(site, orientation).map((term, j) => on.add(sum[j], on.multiply(factor, term)));
  }
  const more: Row[] = [{ terms: sum, constant: negate(ONE), weight: ZERO, isEquality: true }];
  if (usesScale && orientation.scale !== 0)
    more.push({ terms: scaleForm(fit, orientation), constant: ZERO, weight: ONE, isEquality: false });
  const rowOf = (cut: Cut, weight: Ball): Row => {
    const isEquality = cut.site.branch.role === "equality";
    const terms = homogeneousForm(on, cut, orientation, exactly(level));
    return { terms, constant: ZERO, weight: isEquality ? ZERO : weight, isEquality };
  };
  return normalisation.length > 0 && boundBy(sites, reference, rowOf, more, normalisation) > 0;
}
