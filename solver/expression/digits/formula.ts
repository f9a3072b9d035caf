/** Expressions in one index, in the few operations that have series of many digits. No constant in them is rounded. */

export type Operation =
  | "number"
  | "decimal"
  | "pi"
  | "variable"
  | "index"
  | "add"
  | "negate"
  | "multiply"
  | "divide"
  | "power"
  | "oddPower"
  | "abs"
  | "max"
  | "select"
  | "exp"
  | "log"
  | "sin"
  | "cos"
  | "atan"
  | "erf"
  | "erfc"
  | "logGamma"
  | "besselJ";

export interface Formula {
  /** Arguments have lower ones. */
  readonly id: number;
  readonly operation: Operation;
  readonly args: readonly Formula[];
  /** A number's value, a decimal's text, a variable's position, the order of J, or 1 for a choice without a jump. */
  readonly datum: number | string;
  readonly usesVariables: boolean;
  readonly usesIndex: boolean;
  /** The longest chain of arguments that use variables. */
  readonly depth: number;
}

/** Whole powers up to this are made one from another, since a basis tends to want them all. */
const LONGEST_CHAIN = 256;

/** Makes formulas. Equal ones are one object, and a sign is drawn out of products and quotients. */
export class Formulas {
  readonly #known = new Map<string, Formula>();
  readonly zero = this.number(0);
  readonly one = this.number(1);

  make(operation: Operation, args: readonly Formula[], datum: number | string = 0): Formula {
    const key = `${operation} ${datum} ${args.map(({ id }) => id).join()}`;
    let formula = this.#known.get(key);
    if (formula === undefined) {
      const usesVariables = operation === "variable" || args.some((argument) => argument.usesVariables);
      const usesIndex = operation === "index" || args.some((argument) => argument.usesIndex);
      const depth = usesVariables ? args.reduce((most, argument) => Math.max(most, argument.depth + 1), 0) : 0;
      formula = { id: this.#known.size, operation, args, datum, usesVariables, usesIndex, depth };
      this.#known.set(key, formula);
    }
    return formula;
  }

  number(value: number): Formula {
    return value < 0 ? this.negate(this.number(-value)) : this.make("number", [], value + 0);
  }

  negate(a: Formula): Formula {
    return a === this.zero ? a : a.operation === "negate" ? a.args[0] : this.make("negate", [a]);
  }

  add(a: Formula, b: Formula): Formula {
    return a === this.zero ? b : b === this.zero ? a : this.make("add", [a, b]);
  }

  subtract(a: Formula, b: Formula): Formula {
    return this.add(a, this.negate(b));
  }

  multiply(a: Formula, b: Formula): Formula {
    if (a === this.zero || b === this.zero) return this.zero;
    if (a.operation === "negate") return this.negate(this.multiply(a.args[0], b));
    if (b.operation === "negate") return this.negate(this.multiply(a, b.args[0]));
    return a === this.one ? b : b === this.one ? a : this.make("multiply", [a, b]);
  }

  divide(a: Formula, b: Formula): Formula {
    if (a === this.zero || b === this.one) return a;
    if (a.operation === "negate") return this.negate(this.divide(a.args[0], b));
    return b.operation === "negate" ? this.negate(this.divide(a, b.args[0])) : this.make("divide", [a, b]);
  }

  power(a: Formula, b: Formula): Formula {
    const whole = numberOf(b);
    if (whole !== null && Number.isSafeInteger(whole)) return this.#wholePower(a, whole);
    if (!b.usesIndex && !b.usesVariables) return this.make("power", [a, b]);
    return this.make("exp", [this.multiply(b, this.make("log", [a]))]);
  }

  #wholePower(a: Formula, whole: number): Formula {
    if (whole < 0) return this.divide(this.one, this.#wholePower(a, -whole));
    if (whole === 0) return this.one;
    if (whole <= LONGEST_CHAIN || whole % 2 === 1) return this.multiply(this.#wholePower(a, whole - 1), a);
    const root = this.#wholePower(a, whole / 2);
    return this.multiply(root, root);
  }
}

/** The double that a formula is, if it is a plain number. */
export function numberOf({ operation, args, datum }: Formula): number | null {
  if (operation === "negate" && args[0].operation === "number") return -Number(args[0].datum);
  return operation === "number" ? Number(datum) : null;
}

/** The formulas under `roots`, arguments first. */
export function partsOf(roots: readonly Formula[]): Formula[] {
  const parts = new Set(roots);
  for (const part of parts) for (const argument of part.args) parts.add(argument);
  return [...parts].sort((a, b) => a.id - b.id);
}
