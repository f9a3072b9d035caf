/** The flags that change a run. Their numbers are read by the problem language, with the same care as a text's. */
import { scalarsOf, type Decimals, type NamedDecimals } from "../../../solver/model/decimals.ts";
import { isDecimal } from "../../../solver/numeric/digits/decimal.ts";
import { readNumber, readValue, readVariableValue } from "../../../solver/language/values.ts";
import {
  isOptionName,
  optionFault,
  type OptionOverrides,
  OPTIONS,
  SettingError,
} from "../../../solver/model/options.ts";
import type { NamedValues, NamedVariables } from "../../../solver/result.ts";

export interface SettingFlags {
  readonly set?: readonly string[];
  readonly option?: readonly string[];
  readonly global?: boolean;
  readonly starts?: string;
  readonly seed?: string;
  readonly timeLimit?: string;
}

/** Tells in which flag a fault lies. */
function inFlag<Value>(flag: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof SettingError ? new SettingError(`${flag}: ${error.message}`) : error;
  }
}

export function splitAssignment(flag: string, text: string): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new SettingError(`${flag} ${text}: Write NAME=VALUE, with no spaces around the sign.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function readAssignments<Value>(
  flag: string,
  texts: readonly string[],
  read: (name: string, value: string) => Value,
): Record<string, Value> {
  const values = new Map<string, Value>();
  for (const text of texts) {
    const [name, value] = splitAssignment(flag, text);
    if (values.has(name)) throw new SettingError(`${flag} gives ${name} twice.`);
    values.set(
      name,
      inFlag(`${flag} ${name}`, () => read(name, value)),
    );
  }
  return Object.fromEntries(values);
}

function readNamedValues(flag: string, texts: readonly string[] = []): NamedValues {
  return readAssignments(flag, texts, (_, value) => readValue(value));
}

export function readNamedVariables(flag: string, texts: readonly string[] = []): NamedVariables {
  return readAssignments(flag, texts, (_, value) => readVariableValue(value));
}

/** A double is told apart by this many digits, so a longer decimal means more than its double. */
const DIGITS_OF_A_DOUBLE = 17;

/** The values that are plain decimals or lists of them, as text. None, unless one is long or `isWanted`. */
export function readLongDecimals(texts: readonly string[], isWanted: boolean): NamedDecimals {
  const values = texts.flatMap((text): [string, Decimals][] => {
    const [name, value] = splitAssignment("--at", text);
    const entries = value.split(/[\s,[\]]+/).filter((entry) => entry !== "");
    return entries.every(isDecimal) ? [[name, value.startsWith("[") ? entries : entries[0]]] : [];
  });
  const isLong = (decimal: string | number): boolean =>
    String(decimal)
      .replace(/e.*|\D/gi, "")
      .replace(/^0+|0+$/g, "").length > DIGITS_OF_A_DOUBLE;
  return Object.fromEntries(isWanted || values.some(([, value]) => scalarsOf(value).some(isLong)) ? values : []);
}

const SWITCHES = new Map([
  ["true", true],
  ["false", false],
]);

function readOption(name: string, text: string): unknown {
  const numeric = isOptionName(name) && OPTIONS[name].kind !== "boolean";
  const value = numeric ? readNumber(text) : (SWITCHES.get(text.toLowerCase()) ?? text);
  const fault = optionFault(name, value);
  if (fault !== null) throw new SettingError(fault);
  return value;
}

/** No number ends like a file's name. */
const isSwap = (assignment: string): boolean => /=.*\.(?!pi\b)[a-z]{2,}\w*\s*$|=\s*\.{0,2}\//i.test(assignment);

/** The files that `--set D=other.csv` puts in the place of those that the text names. */
export function readSwaps({ set = [] }: SettingFlags): Map<string, string> {
  return new Map(Object.entries(readAssignments("--set", set.filter(isSwap), (_, path) => path)));
}

export function readSettings(flags: SettingFlags): { parameters: NamedValues; options: OptionOverrides } {
  const options = readAssignments("--option", flags.option ?? [], readOption);
  for (const [name, flag] of [
    ["global", "--global"],
    ["starts", "--starts"],
    ["seed", "--seed"],
    ["timeLimit", "--time-limit"],
  ] as const) {
    const text = flags[name]?.toString();
    if (text === undefined) continue;
    if (Object.hasOwn(options, name)) throw new SettingError(`${flag} and --option both give ${name}.`);
    options[name] = inFlag(flag, () => readOption(name, text));
  }
  return {
    parameters: readNamedValues(
      "--set",
      flags.set?.filter((each) => !isSwap(each)),
    ),
    options,
  };
}
