/** Whole numbers and their ranges, and the sums, products and lists that count over them. */
import { bare } from "../syntax/parts.ts";
import type { Counter, Expression, Series, WholeRange } from "../syntax/tree.ts";
import { combine } from "./arithmetic.ts";
import { commonShape, spread } from "./arrays.ts";
import { sum, type Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expand, expandNumber, expandOperand, stackRows } from "./expressions.ts";
import { Forecast } from "./growth.ts";
import { entryOf, isLong, LongList } from "./long-lists.ts";
import { listOverRows, sumOfList } from "./over-rows.ts";
import { isTable, tableOf, type Quantity } from "./table.ts";

const FEWEST_TO_FORECAST = 8;

export function expandWhole(on: Expansion, expression: Expression, frame: Frame, role: string): number {
  if (expression.kind === "number" && Number.isInteger(expression.value)) return expression.value;
  const value = on.constantOf(on.real(expandNumber(on, expression, frame), expression, role), expression, role);
  if (Number.isInteger(value)) return value;
  throw on.refuse(expression, `is ${value}, but ${role} must be a whole number. Round it with floor(…) or ceil(…).`);
}

export function expandRange(on: Expansion, range: WholeRange, frame: Frame): { first: number; length: number } {
  const first = expandWhole(on, range.first, frame, "the end of a range");
  const last = expandWhole(on, range.last, frame, "the end of a range");
  // A computed range such as 1:i - 1 may rightly be empty. One in plain numbers is a slip.
  if (last < first && bare(range.first).kind === "number" && bare(range.last).kind === "number") {
    throw on.refuse(range, `is empty. A range counts upward: write ${last}:${first}.`);
  }
  return { first, length: Math.max(0, last - first + 1) };
}

/** Calls `visit` with each value of the counter in its slot of the frame. */
export function count(on: Expansion, { range, slot }: Counter, frame: Frame, visit: (value: number) => void): void {
  const { first, length } = expandRange(on, range, frame);
  const { capacity, size } = on.graph;
  if (length > capacity) throw on.tooLarge(range);
  const forecast = length > FEWEST_TO_FORECAST ? new Forecast(size, length, capacity) : null;
  on.repetitions++;
  for (let i = 0; i < length; i++) {
    if (forecast?.overflows(on.graph.size, i)) throw on.tooLarge(range);
    on.spend(1, range);
    frame[slot] = on.graph.constant(first + i);
    visit(first + i);
  }
  on.repetitions--;
}

/** One subscript for each counter. */
function expandListByFormula(on: Expansion, series: Series, frame: Frame, depth = 0): Quantity {
  if (depth === series.counters.length) return expand(on, series.body, frame);
  const long =
    on.long &&
    listOverRows(on, series.counters[depth], frame, (own) => expandListByFormula(on, series, own, depth + 1));
  if (long) return long;
  const rows: Quantity[] = [];
  count(on, series.counters[depth], frame, () => rows.push(expandListByFormula(on, series, frame, depth + 1)));
  return rows.length === 0 ? tableOf([]) : stackRows(on, series, rows);
}

export function expandSeries(on: Expansion, series: Series, frame: Frame): Quantity {
  const { graph } = on;
  const { counters, body, name } = series;
  if (name === "list") return expandListByFormula(on, series, frame);
  const long =
    on.long &&
    name === "sum" &&
    counters.length === 1 &&
    listOverRows(on, counters[0], frame, (own) => expandOperand(on, body, own));
  if (long instanceof LongList) return on.finite(sumOfList(on, long), series);
  const terms: Quantity[] = [];
  const visit = (depth: number): void => {
    if (depth < counters.length) count(on, counters[depth], frame, () => visit(depth + 1));
    else terms.push(expandOperand(on, body, frame));
  };
  visit(0);
  if (name === "prod") {
    if (terms.some(isTable))
      throw on.refuse(body, 'is an array, but prod multiplies single numbers. Write "*" or ".*".');
    return (terms as Scalar[]).reduce((product, term) => combine(on, series, "*", product, term), graph.constant(1));
  }
  if (!terms.some(isTable)) return on.finite(sum(graph, terms as Scalar[]), series);
  if (terms.some(isLong)) return spread(on, series, terms, (...entries) => on.finite(sum(graph, entries), series));
  const { shape, nodes } = commonShape(on, series, terms) ?? tableOf([]);
  on.spend(terms.length * nodes.length, series);
  const termsAt = (k: number): Scalar[] => terms.map((term) => entryOf(term, k));
  const sums = nodes.map((_, k) => sum(graph, termsAt(k)));
  return on.finite(tableOf(sums, shape), series);
}
