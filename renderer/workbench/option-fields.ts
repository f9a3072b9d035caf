/** The options form, as text typed into fields that the table of options describes. */
import { readNumber } from "../../solver/language/values.ts";
import {
  describeRange,
  OPTION_NAMES,
  optionFault,
  OPTIONS,
  type MethodName,
  type OptionDeclaration,
  type OptionName,
  type OptionOverrides,
} from "../../solver/model/options.ts";

/** What was typed. A field that is absent or blank leaves its option to the text, or to the default. */
export type OptionFields = Partial<Record<OptionName, string>>;

export interface OptionReading {
  readonly options: OptionOverrides;
  readonly faults: Partial<Record<OptionName, string>>;
}

export function optionsOf(method: MethodName): OptionName[] {
  return OPTION_NAMES.filter((name) => {
    const option: OptionDeclaration = OPTIONS[name];
    return option.methods?.includes(method) ?? true;
  });
}

function readField(name: OptionName, text: string): number | boolean {
  const value = OPTIONS[name].kind === "boolean" ? text === "true" : readNumber(text);
  if (optionFault(name, value) !== null) throw new Error(`It must be ${describeRange(OPTIONS[name])}.`);
  return value;
}

/** Fields that the method does not read are out of sight, so they have no effect either. */
export function readFields(fields: OptionFields, method: MethodName): OptionReading {
  const options: Partial<Record<OptionName, number | boolean>> = {};
  const faults: OptionReading["faults"] = {};
  for (const name of optionsOf(method)) {
    const text = fields[name]?.trim();
    try {
      if (text) options[name] = readField(name, text);
    } catch (error) {
      faults[name] = (error as Error).message;
    }
  }
  return { options: options as OptionOverrides, faults };
}

export function fieldsOf(options: OptionOverrides): OptionFields {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
}
