/** Every option of a run, declared once. The command line, the form, validation and the docs all read this table. */

export const METHOD_NAMES = ["auto", "exchange", "smoothing", "spg", "grid"] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

interface Described {
  readonly help: string;
  /** The methods that read the option; all of them where this is absent. */
  readonly methods?: readonly MethodName[];
}

interface NumberOption extends Described {
  readonly kind: "number" | "integer";
  readonly default: number;
  readonly min: number;
  readonly max: number;
  /** Whether `min` and `max` themselves are refused. */
  readonly open?: boolean;
}

interface SwitchOption extends Described {
  readonly kind: "boolean";
  readonly default: boolean;
}

export type OptionDeclaration = NumberOption | SwitchOption;

export const MOST_DIGITS = 200;

const PAPER: readonly MethodName[] = ["spg", "smoothing"];
const fraction = { kind: "number", min: 0, max: 1, open: true } as const;
const positive = { kind: "number", min: 0, max: Infinity, open: true } as const;
const growth = { kind: "number", min: 1, max: Infinity, open: true } as const;

export const OPTIONS = {
  tolerance: { kind: "number", default: 1e-8, min: 1e-14, max: 1, help: "How far above 0 a constraint may be." },
  optimality: {
    kind: "number",
    default: 1e-6,
    min: 1e-14,
    max: 1,
    help: "The largest relative residual of the stationarity condition.",
  },
  gap: {
    kind: "number",
    default: 1e-6,
    min: 1e-14,
    max: 1,
    help: "How close, relatively, a bound must come to the objective to prove it optimal. With `global`, 1e-4.",
  },
  global: {
    kind: "boolean",
    default: false,
    methods: ["auto", "exchange"],
    help: "Search until the optimum is proved global, or the problem infeasible.",
  },
  strict: { kind: "boolean", default: false, help: "Back off until every inequality is proved to be at most 0." },
  digits: {
    kind: "integer",
    default: 0,
    min: 0,
    max: MOST_DIGITS,
    methods: ["auto", "exchange"],
    help: "How many digits a fit's coefficients get; 0 for as many as its error needs.",
  },
  starts: {
    kind: "integer",
    default: 1,
    min: 1,
    max: 100_000,
    help: "How many starting points to try. The first is the problem's own.",
  },
  seed: { kind: "integer", default: 1, min: 0, max: 2 ** 32 - 1, help: "The seed of the further starting points." },
  timeLimit: {
    kind: "number",
    default: 60,
    min: 0.001,
    max: 1e6,
    help: "Seconds after which the run returns its best point.",
  },
  iterationLimit: { kind: "integer", default: 500, min: 1, max: 1e6, help: "The most outer iterations." },
  "proof.timeLimit": {
    kind: "number",
    default: 5,
    min: 0,
    max: 1e6,
    help: "Seconds after which the proof settles for the verdict `sampled`.",
  },
  "grid.points": {
    kind: "integer",
    default: 1001,
    min: 2,
    max: 1e6,
    methods: ["grid"],
    help: "About how many points stand for each index set.",
  },
  "spg.beta": { ...fraction, default: 0.9, methods: ["spg"], help: "β: step lengths are powers of it." },
  "spg.gamma": {
    ...fraction,
    default: 0.5,
    methods: ["spg"],
    help: "γ: a step at least this long need not pass (3.16).",
  },
  "spg.sigma1": { ...fraction, default: 1e-6, methods: ["spg"], help: "σ₁ of the sufficient decrease (3.15)." },
  "spg.sigma2": { ...fraction, default: 1e-6, methods: ["spg"], help: "σ₂ of (3.16), at least σ₁." },
  "spg.rho0": { ...positive, default: 100, methods: PAPER, help: "ρ₀, the first smoothing parameter." },
  "spg.lambda0": { ...positive, default: 100, methods: PAPER, help: "λ₀, the first penalty of each constraint." },
  "spg.eta": {
    ...growth,
    default: 5e5,
    methods: PAPER,
    help: "η̂: the inner loop ends when the projected gradient is below η̂/ρ (3.17).",
  },
  "spg.rhoGrowth": { ...growth, default: 10, methods: PAPER, help: "σ, the factor by which ρ grows." },
  "spg.lambdaGrowth": {
    ...growth,
    default: 10,
    methods: PAPER,
    help: "σ′, the factor by which a violated constraint's λ grows.",
  },
  "spg.epsilon": {
    ...positive,
    default: 1e-12,
    methods: PAPER,
    help: "ε: stop when an outer iteration moves x by no more.",
  },
  "spg.innerLimit": {
    kind: "integer",
    default: 5000,
    min: 1,
    max: 1e9,
    methods: PAPER,
    help: "The most inner steps in one outer iteration.",
  },
} as const satisfies Record<string, OptionDeclaration>;

export type OptionName = keyof typeof OPTIONS;
export type Options = {
  readonly [Name in OptionName]: (typeof OPTIONS)[Name]["kind"] extends "boolean" ? boolean : number;
};
export type OptionOverrides = Partial<Options>;

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

const DEFAULTS = Object.fromEntries(OPTION_NAMES.map((name) => [name, OPTIONS[name].default])) as Options;

/** The work of a global search grows as its gap shrinks, so it is content with a wider one unless told otherwise. */
const GLOBAL_GAP = 1e-4;

/** Bad input other than the problem's text: an option, a starting point, a point to verify. */
export class SettingError extends Error {}

export function isOptionName(name: string): name is OptionName {
  return Object.hasOwn(OPTIONS, name);
}

/** What an option accepts, in words that follow "must be". */
export function describeRange(option: OptionDeclaration): string {
  if (option.kind === "boolean") return "true or false";
  const noun = option.kind === "integer" ? "a whole number" : "a number";
  if (!option.open) return `${noun} from ${option.min} to ${option.max}`;
  return `${noun} above ${option.min}${option.max === Infinity ? "" : ` and below ${option.max}`}`;
}

function accepts(option: OptionDeclaration, value: unknown): boolean {
  if (option.kind === "boolean") return typeof value === "boolean";
  if (typeof value !== "number" || (option.kind === "integer" && !Number.isInteger(value))) return false;
  return option.open ? option.min < value && value < option.max : option.min <= value && value <= option.max;
}

/** Why `value` is no good for the option `name`, or null where it is. */
export function optionFault(name: string, value: unknown): string | null {
  if (!isOptionName(name)) return `There is no option "${name}". The options are ${OPTION_NAMES.join(", ")}.`;
  if (accepts(OPTIONS[name], value)) return null;
  return `The option ${name} must be ${describeRange(OPTIONS[name])}, not ${String(value)}.`;
}

/** The defaults, overridden by each layer in turn. Throws a SettingError for a bad name or value. */
export function resolveOptions(...layers: readonly (OptionOverrides | undefined)[]): Options {
  const options = { ...DEFAULTS };
  for (const layer of layers) {
    for (const [name, value] of Object.entries(layer ?? {})) {
      const fault = optionFault(name, value);
      if (fault !== null) throw new SettingError(fault);
    }
    Object.assign(options, layer);
  }
  if (options.global && layers.every((layer) => layer?.gap === undefined)) options.gap = GLOBAL_GAP;
  if (options["spg.sigma1"] > options["spg.sigma2"]) {
    throw new SettingError(
      `spg.sigma1 (${options["spg.sigma1"]}) must not exceed spg.sigma2 (${options["spg.sigma2"]}).`,
    );
  }
  return options;
}
