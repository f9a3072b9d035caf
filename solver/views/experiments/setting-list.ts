import { type MethodName, OPTION_NAMES, type OptionDeclaration, OPTIONS } from "../../model/options.ts";
import { formatTensor } from "../../numeric/format.ts";
import { type Level, shortenLevel } from "./series.ts";
import { describeData, type Settings } from "./setting-differences.ts";

/** A longer list is cut after a whole entry. */
const LONGEST_LIST = 40;
/** A start is mostly an earlier answer, of which a little is enough to tell it from another. */
const START = { digits: 4, variables: 2 };

function assignment(name: string, value: string): string {
  const end = value.indexOf(",", LONGEST_LIST);
  return `${name} = ${end < 0 ? value : `${value.slice(0, end)}, …]`}`;
}

/**
 * What sets a run apart from the plain solve of a text, such as `c = 2` and `spg.eta = 5e6`: the parameters that it
 * overrode, the options that its sweep varied or that its method read at other than their defaults, and a start of its own.
 */
export function listSettings(
  { parameters, options, start, data = [], method = "auto" }: Settings & { readonly method?: MethodName },
  varied: readonly { readonly kind: string; readonly name: string }[] = [],
): string[] {
  const isVaried = (option: string): boolean => varied.some(({ kind, name }) => kind === "option" && name === option);
  const unusual = OPTION_NAMES.flatMap((name): [string, Level][] => {
    const value = options[name];
    const option: OptionDeclaration = OPTIONS[name];
    const matters = value !== OPTIONS[name].default && (option.methods?.includes(method) ?? true);
    return value !== undefined && (matters || isVaried(name)) ? [[name, value]] : [];
  });
  const starts = Object.entries(start ?? {});
  return [
    ...data.map((each) => `${each.name} = ${describeData(each)}`),
    ...[...Object.entries(parameters), ...unusual].map(([name, value]) => assignment(name, shortenLevel(value))),
    ...starts
      .slice(0, START.variables)
      .map(([name, value]) => assignment(`start ${name}`, formatTensor(value, START.digits))),
    ...(starts.length > START.variables ? ["…"] : []),
  ];
}
