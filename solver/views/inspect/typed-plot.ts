/** Reads a plot as the user typed it, and says which field is at fault. */
import { compileFunction } from "../../evaluate/compile.ts";
import type { NodeId } from "../../expression/graph.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import { InputError, readExpressions } from "../../language/index.ts";
import type { Problem } from "../../model/problem.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import { formatNumber } from "../../numeric/format.ts";
import { axisOver, indicesOf } from "./axis.ts";
import { contextOf } from "./subject.ts";
import type { Axis, ExpressionsRequest, PlotFault } from "./types.ts";

/** One field of a plot. */
export interface Entry extends Pick<PlotFault, "field" | "position"> {
  readonly written: string;
}

export class PlotError extends Error {
  readonly faults: readonly PlotFault[];

  constructor(faults: readonly PlotFault[]) {
    super(faults.map(({ message }) => message).join("\n"));
    this.faults = faults;
  }
}

const UNKNOWN_RANGE: Range = [0, 1];

export function isPlainName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name);
}

function refuse({ field, position, written }: Entry, message: string): PlotError {
  return new PlotError([{ field, position, message, from: 0, to: written.length }]);
}

/** The problem again, with a node for each entry. Throws a PlotError with the faults of all of them. */
export function readEntries(
  request: ExpressionsRequest,
  entries: readonly Entry[],
  indexNames: readonly string[],
): { problem: Problem; nodes: NodeId[] } {
  function attempt(some: readonly Entry[]): ReturnType<typeof readExpressions> | InputError {
    try {
      const written = some.map((entry) => entry.written);
      return readExpressions(request.text, request.parameters, written, indexNames, contextOf(request));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }
  function faultsOf({ field, position }: Entry, reading: ReturnType<typeof attempt>): PlotFault[] {
    const errors = reading instanceof InputError ? reading.errors : [];
    return errors.map(({ message, from, to }) => ({ field, position, message, from, to }));
  }
  const reading = attempt(entries);
  if (!(reading instanceof InputError)) return reading;
  const faults = entries.flatMap((entry) => faultsOf(entry, entries.length === 1 ? reading : attempt([entry])));
  // Entries that are sound one by one may pass a limit together.
  throw faults.length > 0 ? new PlotError(faults) : refuse(entries[entries.length - 1], reading.errors[0].message);
}

function valueOf(request: ExpressionsRequest, x: Float64Array, entry: Entry, otherwise: number): number {
  if (entry.written.trim() === "") return otherwise;
  const { problem, nodes } = readEntries(request, [entry], []);
  const value = compileFunction(problem, nodes[0], 0).value(x, NO_INDEX);
  if (!Number.isFinite(value)) throw refuse(entry, "The end of a range must be a finite number.");
  return value;
}

/** The axes of the plot's indices. Throws a PlotError for a bad name or range. */
export function readAxes(problem: Problem, x: Float64Array, request: ExpressionsRequest): Axis[] {
  const known = indicesOf(problem);
  const names = request.plot.indices.map(({ name }) => name.trim());
  return request.plot.indices.map((index, position) => {
    const name = names[position];
    const entry = (field: "name" | "from" | "to"): Entry => ({ field, position, written: index[field] });
    if (!isPlainName(name)) throw refuse(entry("name"), "An index needs a plain name, such as y.");
    if (names.indexOf(name) < position) throw refuse(entry("name"), "The two indices need different names.");
    const range = known.find((axis) => axis.name === name)?.range ?? UNKNOWN_RANGE;
    const [low, high] = [valueOf(request, x, entry("from"), range[0]), valueOf(request, x, entry("to"), range[1])];
    if (low < high && high - low < Infinity) return axisOver(name, [[low, high]]);
    const fault = low < high ? "is too wide" : "is empty: its start must lie below its end";
    const blamed = entry(index.to.trim() === "" ? "from" : "to");
    throw refuse(blamed, `The range from ${formatNumber(low)} to ${formatNumber(high)} ${fault}.`);
  });
}
