/** The values of an axis, from the text that the user types. */
import type { AxisValue } from "../../../db/records.ts";
import { readNumber, readValue } from "../../../solver/language/index.ts";
import { SettingError } from "../../../solver/model/options.ts";
import { formatCount } from "../../../solver/numeric/format.ts";

const MOST_RUNS = 100_000;

export function checkSweepSize(count: number): void {
  if (count <= MOST_RUNS) return;
  const size = count < 1e15 ? formatCount(count, "run") : "far more runs";
  throw new SettingError(`The sweep would have ${size}, past the limit of ${formatCount(MOST_RUNS, "run")}.`);
}

function splitOutsideBrackets(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [depth, from] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if ("([".includes(text[at])) depth++;
    else if (")]".includes(text[at])) depth--;
    else if (text[at] === separator && depth === 0) {
      parts.push(text.slice(from, at));
      from = at + 1;
    }
  }
  return [...parts, text.slice(from)].map((part) => part.trim());
}

/** Steps of 0.1 should give 0.3 and not 0.30000000000000004. Steps of π/4 are left as they are. */
function decimalRounding(from: number, step: number, to: number): (value: number) => number {
  const places = 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  if (!(places >= 0 && places <= 100)) return (value) => value;
  const round = (value: number): number => Number(value.toFixed(places)) + 0;
  return round(from) === from && round(step) === step ? round : (value) => value;
}

function steps(item: string, from: number, step: number, to: number): number[] {
  if (step === 0) throw new SettingError(`The step of ${item} is 0.`);
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(count >= 1))
    throw new SettingError(`The range ${item} is empty. A range is from:step:to, with a negative step to go down.`);
  checkSweepSize(count);
  const round = decimalRounding(from, step, to);
  return Array.from({ length: count }, (_, position) => round(from + position * step));
}

function logarithmic(item: string, numbers: readonly number[]): number[] {
  const [from, to, count] = numbers;
  if (numbers.length !== 3 || !Number.isInteger(count) || count < 2) {
    throw new SettingError(`Write ${item} as log:from:to:count, with a count of 2 or more, such as log:1e-3:1e3:7.`);
  }
  if (!(from > 0 && to > 0)) throw new SettingError(`Both ends of ${item} must be above 0.`);
  checkSweepSize(count);
  const [low, high] = [Math.log10(from), Math.log10(to)];
  const between = (position: number): number =>
    Number((10 ** (low + ((high - low) * position) / (count - 1))).toPrecision(13));
  return [from, ...Array.from({ length: count - 2 }, (_, position) => between(position + 1)), to];
}

function finiteNumbers(item: string, parts: readonly string[]): number[] {
  const numbers = parts.map((part) => readNumber(part));
  if (!numbers.every(Number.isFinite)) throw new SettingError(`The range ${item} must be finite.`);
  return numbers;
}

function readItem(item: string, position: number): AxisValue[] {
  if (item === "")
    throw new SettingError("A value is missing. Give a list such as 1, 2, 5 or a range such as 1:0.5:3.");
  if (/^(true|false)$/i.test(item)) return [item.toLowerCase() === "true"];
  if (position > 0 && /^0\d/.test(item)) {
    throw new SettingError(
      `A comma separates values, so ",${item}" would be misread. Write 1000 or 0.05, not 1,000 or 0,05.`,
    );
  }
  const parts = splitOutsideBrackets(item, ":");
  if (parts.length === 1) return [readValue(item)];
  if (parts[0].toLowerCase() === "log") return logarithmic(item, finiteNumbers(item, parts.slice(1)));
  if (parts.length > 3)
    throw new SettingError(`${item} is no range. Write from:to, from:step:to or log:from:to:count.`);
  const numbers = finiteNumbers(item, parts);
  return steps(item, numbers[0], numbers.length === 3 ? numbers[1] : 1, numbers[numbers.length - 1]);
}

/** A list of values and ranges, separated by commas. */
export function readAxisValues(text: string): AxisValue[] {
  const items = splitOutsideBrackets(text, ",");
  checkSweepSize(items.length);
  let count = 0;
  return items.flatMap((item, position) => {
    const values = readItem(item, position);
    checkSweepSize((count += values.length));
    return values;
  });
}
