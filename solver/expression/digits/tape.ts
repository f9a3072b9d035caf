import { exactly, isKnown, negate, UNKNOWN, ZERO, type Arithmetic, type Ball } from "../../numeric/digits/ball.ts";
import { readDecimal } from "../../numeric/digits/decimal.ts";
import { pi } from "../../numeric/digits/elementary.ts";
import * as jets from "../../numeric/digits/jet.ts";
import type { Jet, Piece } from "../../numeric/digits/jet.ts";
import * as series from "../../numeric/digits/series.ts";
import type { Series } from "../../numeric/digits/series.ts";
import { partsOf, type Formula, type Operation } from "./formula.ts";

type Leaf = "number" | "decimal" | "pi" | "variable" | "index";
type Rule = (piece: Piece, args: readonly Jet[], datum: number) => Jet;

/** The highest order of a 0/0 whose limit is taken at a point. */
const DEEPEST_ZERO = 12;

const smooth =
  (rule: (on: Arithmetic, a: Series, datum: number) => Series): Rule =>
  ({ on }, [a], datum) =>
    jets.map(jets.narrow(a), (terms) => rule(on, terms, datum));

const add: Rule = ({ on }, [a, b]) => jets.combine(a, b, (left, right) => series.add(on, left, right));

const RULES: Readonly<Record<Exclude<Operation, Leaf>, Rule>> = {
  add,
  negate: (_, [a]) => jets.opposite(a),
  multiply: ({ on }, [a, b]) => ({
    ...jets.combine(a, b, (left, right) => series.multiply(on, left, right)),
    isNonNegative: a === b,
  }),
  divide: (piece, [a, b]) => jets.divide(piece, a, b),
  power: (piece, [a, b]) => jets.power(piece, a, b.centre[0], false),
  oddPower: (piece, [a, b]) => jets.power(piece, a, b.centre[0], true),
  abs: (piece, [a]) => jets.abs(piece, a),
  max: (piece, [a, b]) => {
    const lead = jets.narrow(add(piece, [a, jets.opposite(b)], 0));
    return lead.wide !== null && jets.isNonNegative(piece, lead) ? a : jets.select(piece, lead, a, b);
  },
  select: (piece, [a, b, c], isContinuous) =>
    isContinuous && a.wide !== null && jets.isNonNegative(piece, jets.narrow(a)) ? b : jets.select(piece, a, b, c),
  exp: smooth(series.exp),
  log: smooth(series.log),
  sin: smooth((on, a) => series.sinCos(on, a)[0]),
  cos: smooth((on, a) => series.sinCos(on, a)[1]),
  atan: smooth(series.atan),
  erf: smooth((on, a) => series.errorFunction(on, a, false)),
  erfc: smooth((on, a) => series.errorFunction(on, a, true)),
  logGamma: smooth(series.logGamma),
  besselJ: smooth((on, a, order) => series.besselJ(on, order, a)),
};

/** Formulas made ready to evaluate, for one value of the variables. What does not use the index is computed once. */
export class Tape {
  readonly on: Arithmetic;
  readonly #parts: readonly Formula[];
  readonly #args: readonly (readonly number[])[];
  readonly #roots: readonly number[];
  readonly #constants: Ball[] = [];
  /** The places of the parts that use the index, and of the constants that those or the roots read. */
  readonly #steps: readonly number[];

  constructor(on: Arithmetic, roots: readonly Formula[], x: readonly Ball[] = []) {
    const parts = partsOf(roots);
    const places = new Map(parts.map((part, place) => [part, place]));
    const placeOf = (part: Formula): number => places.get(part) ?? 0;
    this.on = on;
    this.#parts = parts;
    this.#args = parts.map(({ args }) => args.map(placeOf));
    this.#roots = roots.map(placeOf);
    const read = new Set([...roots, ...parts.flatMap(({ usesIndex, args }) => (usesIndex ? args : []))]);
    this.#steps = [...parts.keys()].filter((place) => parts[place].usesIndex || read.has(parts[place]));
    parts.forEach((part, place) => this.#constants.push(part.usesIndex ? UNKNOWN : this.#constantOf(place, x)));
  }

  /** Each root as a function of u, where the index is the function `index` of u. */
  expand(index: Jet, isOneSided = false): Jet[] {
    const piece = { on: this.on, isOneSided };
    const values = new Array<Jet>(this.#parts.length);
    for (const place of this.#steps) {
      const { operation, usesIndex, datum } = this.#parts[place];
      if (operation === "index") values[place] = index;
      else if (usesIndex) {
        const args = this.#args[place].map((argument) => values[argument]);
        values[place] = RULES[operation as keyof typeof RULES](piece, args, datum as number);
      } else {
        const centre = series.constant(this.#constants[place], index.centre.length);
        values[place] = { centre, wide: index.wide && centre };
      }
    }
    return this.#roots.map((place) => values[place]);
  }

  /** Up to `length` Taylor coefficients of each root; fewer where it is not smooth. A 0/0 stands for its limit. */
  seriesAt(at: Ball, length: number): Series[] {
    const roots = this.expand(jets.pointJet(at, length));
    if (roots.every(({ centre }) => isKnown(centre[0]))) return roots.map(({ centre }) => centre);
    return this.expand(jets.pointJet(at, length + DEEPEST_ZERO)).map(({ centre }) => centre.slice(0, length));
  }

  valuesAt(at: Ball = ZERO): Ball[] {
    const values = this.#constants.slice();
    for (const place of this.#steps) if (this.#parts[place].usesIndex) values[place] = this.#valueOf(place, values, at);
    const roots = this.#roots.map((place) => values[place]);
    return roots.every(isKnown) ? roots : this.seriesAt(at, 1).map(([value]) => value);
  }

  #constantOf(place: number, x: readonly Ball[]): Ball {
    const { on } = this;
    const { operation, datum } = this.#parts[place];
    if (operation === "number") return exactly(Number(datum));
    if (operation === "decimal") return readDecimal(on, String(datum));
    if (operation === "pi") return pi(on);
    if (operation === "variable") return x[Number(datum)];
    return this.#valueOf(place, this.#constants, UNKNOWN);
  }

  /** The commonest operations are spared the making of jets. */
  #valueOf(place: number, values: readonly Ball[], index: Ball): Ball {
    const { on } = this;
    const { operation, datum } = this.#parts[place];
    const own = this.#args[place];
    if (operation === "add") return on.add(values[own[0]], values[own[1]]);
    if (operation === "multiply") return on.multiply(values[own[0]], values[own[1]]);
    if (operation === "negate") return negate(values[own[0]]);
    if (operation === "divide") return on.divide(values[own[0]], values[own[1]]);
    if (operation === "index") return index;
    const args = own.map((argument) => ({ centre: [values[argument]], wide: null }));
    return RULES[operation as keyof typeof RULES]({ on, isOneSided: false }, args, Number(datum)).centre[0];
  }
}
