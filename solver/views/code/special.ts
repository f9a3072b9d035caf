/** Routines for the special functions that a language's library lacks. Their series are worked out here, in many digits. */
import type { OperatorName } from "../../expression/operators/index.ts";
import { Arithmetic, exactly, ONE, type Ball } from "../../numeric/digits/ball.ts";
import { exp, log } from "../../numeric/digits/elementary.ts";
import { errorFunction, logGammaSeries } from "../../numeric/digits/special.ts";
import { number, operate, type Assignment, type Routine, type Term } from "./program.ts";
import type { Tables } from "./tables.ts";

const ON = new Arithmetic(128);
/** These many terms bring each series to the rounding of doubles. */
const TERMS = { erf: 14, erfc: 24, gamma: 28 };
/** Past this, erfc is about to underflow. */
const ERFC_REACH = 24;

/** The Chebyshev series of a function on [−1, 1], from its values at the zeros of the next polynomial. */
function seriesOf(count: number, valueAt: (u: number) => Ball): number[] {
  const cosine = (k: number, j: number): number =>
    Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * count))) / (2 * count));
  const values = Array.from({ length: count }, (_, j) => valueAt(cosine(1, j)).value);
  const mean = values.reduce((sum, value) => sum + value) / count;
  return values.map((_, k) =>
    k === 0 ? mean : (2 * values.reduce((sum, value, j) => sum + (value - mean) * cosine(k, j), 0)) / count,
  );
}

type Operand = Term | number;
const termOf = (operand: Operand): Term => (typeof operand === "number" ? number(operand) : operand);
const applying =
  (operator: OperatorName) =>
  (...args: Operand[]): Term =>
    operate(operator, ...args.map(termOf));
const [plus, minus, times, over] = (["add", "subtract", "multiply", "divide"] as const).map(applying);
const [negative, size, choose] = (["negate", "abs", "select"] as const).map(applying);
const use = (routine: Routine, ...args: Term[]): Term => ({ kind: "use", routine, args });

/** Gives a value a name, within the routine that is being written. */
type Keep = (wanted: string, value: Term) => Term;

export class SpecialFunctions {
  readonly #tables: Tables;
  readonly #routines: Routine[];

  /** Each is added to `routines` when it is first needed. */
  constructor(tables: Tables, routines: Routine[]) {
    this.#tables = tables;
    this.#routines = routines;
  }

  /** Null where there is no routine for the operator. */
  call(operator: OperatorName, args: readonly Term[]): Term | null {
    if (operator === "erf") return use(this.#erf(), args[0]);
    if (operator === "erfc") return use(this.#erfc(), args[0]);
    if (operator === "gamma") return use(this.#gamma(), args[0]);
    if (operator === "lgamma") return use(this.#logGamma(), args[0]);
    return operator === "besselj" ? use(this.#bessel(), args[1], args[0]) : null;
  }

  #define(wanted: string, comment: string, names: string, write: (args: Term[], keep: Keep) => Term): Routine {
    const known = this.#routines.find(({ name, role }) => role && name.wanted === wanted);
    if (known) return known;
    const parameters = names.split(" ").map((name) => ({ wanted: name, isUsers: false }));
    const body: Assignment[] = [];
    const keep: Keep = (own, value) => {
      body.push({ name: { wanted: own, isUsers: false }, value });
      return { kind: "local", name: body[body.length - 1].name };
    };
    const result = write(
      parameters.map((name) => ({ kind: "local", name })),
      keep,
    );
    const role = wanted.endsWith("integrand") ? "integrand" : "support";
    const name = { wanted, isUsers: false };
    this.#routines.push({ name, comment: [comment], parameters, body, results: [result], uses: [], role });
    return this.#routines[this.#routines.length - 1];
  }

  #series(name: string, terms: readonly number[], at: Term): Term {
    return { kind: "helper", helper: "clenshaw", tables: [this.#tables.add(`${name}_series`, terms)], args: [at] };
  }

  /** erfc(x) is t exp(−x²) times a series in t = 3/(3 + x). */
  #erfc(): Routine {
    return this.#define("erfc", "The complementary error function.", "x", ([x], keep) => {
      const [slope, offset] = [2 + 6 / ERFC_REACH, 1 + 6 / ERFC_REACH];
      const terms = seriesOf(TERMS.erfc, (u) => {
        const t = ON.over(ON.add(exactly(u), exactly(offset)), slope);
        const at = ON.subtract(ON.divide(exactly(3), t), exactly(3));
        return ON.divide(ON.multiply(errorFunction(ON, at, true), exp(ON, ON.multiply(at, at))), t);
      });
      const t = keep("t", over(3, plus(3, size(x))));
      const series = this.#series("erfc", terms, minus(times(slope, t), offset));
      const tail = keep("tail", times(times(t, operate("exp", times(negative(x), x))), series));
      return choose(x, tail, minus(2, tail));
    });
  }

  #erf(): Routine {
    return this.#define("erf", "The error function.", "x", ([x], keep) => {
      const terms = seriesOf(TERMS.erf, (u) => {
        const at = exactly(Math.sqrt((u + 1) / 2));
        return ON.divide(errorFunction(ON, at, false), at);
      });
      const near = times(x, this.#series("erf", terms, minus(times(times(2, x), x), 1)));
      return choose(minus(size(x), 1), minus(1, use(this.#erfc(), x)), keep("near_zero", near));
    });
  }

  /** What Stirling's formula leaves: Γ(x + 1) over (x + 1)^(x + 1/2) exp(−x), as a series in (3 − x)/(3 + x). */
  #stirling(): Routine {
    return this.#define("stirling", "Gamma(x + 1) exp(x) / (x + 1)^(x + 1/2), for x >= 0.", "x", ([x]) => {
      const terms = seriesOf(TERMS.gamma, (u) => {
        const at = exactly((3 * (1 - u)) / (1 + u));
        const next = ON.add(at, ONE);
        const leading = ON.subtract(ON.multiply(ON.add(at, exactly(0.5)), log(ON, next)), at);
        return exp(ON, ON.subtract(logGammaSeries(ON, next, 1)[0], leading));
      });
      return this.#series("stirling", terms, over(minus(3, x), plus(3, x)));
    });
  }

  /** For x < 0, Γ(x) is π/(sin(πx) Γ(1 − x)). */
  #gamma(): Routine {
    return this.#define("gamma", "The gamma function.", "x", ([x], keep) => {
      const z = keep("z", size(x));
      const leading = times(applying("power")(over(plus(z, 1), Math.E), plus(z, 0.5)), Math.sqrt(Math.E));
      const factorial = keep("factorial", times(leading, use(this.#stirling(), z)));
      return choose(x, over(factorial, x), over(Math.PI, times(operate("sin", times(Math.PI, x)), factorial)));
    });
  }

  #logGamma(): Routine {
    return this.#define("lgamma", "The logarithm of the size of the gamma function.", "x", ([x], keep) => {
      const ln = applying("log");
      const z = keep("z", size(x));
      const leading = minus(times(plus(z, 0.5), ln(plus(z, 1))), z);
      const factorial = keep("log_factorial", plus(leading, ln(use(this.#stirling(), z))));
      const reflection = ln(over(Math.PI, size(operate("sin", times(Math.PI, x)))));
      return choose(x, minus(factorial, ln(x)), minus(reflection, factorial));
    });
  }

  #bessel(): Routine {
    return this.#define("besselj", "Bessel's function J of a whole order n, by Bessel's integral.", "n x", (args) => {
      const integrand = this.#define("besselj_integrand", "The integrand of besselj.", "t n x", ([t, n, x]) =>
        operate("cos", minus(times(n, t), times(x, operate("sin", t)))),
      );
      const ends = this.#tables.add("besselj_ends", [0, Math.PI]);
      return over({ kind: "integral", integrand, ends, args }, Math.PI);
    });
  }
}
