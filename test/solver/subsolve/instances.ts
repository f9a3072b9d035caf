import loadHighs from "highs";
import { Polyhedron } from "../../../solver/subsolve/polyhedron.ts";
import { createRandom } from "../../../solver/numeric/random.ts";

const highs = await loadHighs();

export const KINDS = ["plain", "degenerate", "rank-deficient", "equalities", "contradictory", "few rows"];

/** A random instance with small whole coefficients, so that degeneracy and rank are exact. */
export function randomInstance(kind, seed) {
  const random = createRandom(seed);
  const whole = (most) => Math.round((2 * random() - 1) * most);
  const size = 2 + Math.floor(random() * 9);
  const vector = (most) => Array.from({ length: size }, () => whole(most));
  const times = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);
  const inside = vector(3);
  const span = Array.from({ length: size - 1 }, () => vector(2));
  const inSpan = () =>
    span.reduce((sum, row) => ((weight) => sum.map((value, j) => value + weight * row[j]))(whole(2)), vector(0));
  const normal = kind === "rank-deficient" ? inSpan : () => vector(5);
  const rows = Array.from({ length: kind === "few rows" ? size : 5 * size }, () => {
    const row = normal();
    return { row, limit: times(row, inside) + (kind === "degenerate" && random() < 0.6 ? 0 : 1 + Math.abs(whole(9))) };
  });
  const opposite = ({ row, limit }, gap) => ({ row: row.map((value) => -value), limit: -limit - gap });
  if (kind === "contradictory")
    rows.push(
      opposite({ row: rows[0].row.map((value, j) => value + rows[1].row[j]), limit: rows[0].limit + rows[1].limit }, 1),
    );
  if (kind === "equalities") {
    for (const pinned of rows.slice(0, size >> 1)) {
      pinned.limit = times(pinned.row, inside);
      rows.push(opposite(pinned, 0), { ...pinned });
    }
  }
  const lower = inside.map((value) => (random() < 0.3 ? value - Math.abs(whole(2)) : -Infinity));
  const upper = inside.map((value) => (random() < 0.3 ? value + Math.abs(whole(2)) : Infinity));
  return { size, rows, lower, upper, cost: normal(), root: Array.from({ length: size }, () => vector(2)) };
}

export function polyhedronOf({ size, rows, lower, upper }) {
  const set = new Polyhedron(size, Float64Array.from(lower), Float64Array.from(upper));
  for (const { row, limit } of rows) set.add(Float64Array.from(row), 0, 1, limit);
  return set;
}

export function largestExcess({ rows, lower, upper }, x) {
  const excesses = rows.map(({ row, limit }) => row.reduce((sum, value, j) => sum + value * x[j], -limit));
  return Math.max(...excesses, ...lower.map((low, j) => low - x[j]), ...upper.map((high, j) => x[j] - high));
}

export function solveWithHighs({ size, rows, lower, upper, cost }, hessian) {
  const term = (value, name) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`;
  const linear = (row) => row.map((value, j) => term(value, `x${j}`)).join(" ");
  const squares = [];
  for (let i = 0; hessian && i < size; i++) {
    for (let j = 0; j < i; j++) squares.push(term(2 * hessian[i * size + j], `x${i} * x${j}`));
    squares.push(term(hessian[i * size + i], `x${i}^2`));
  }
  const end = (value) => String(value).replace("Infinity", "inf");
  const text = [
    `Minimize\n obj: ${linear(cost)} ${hessian ? `+ [ ${squares.join(" ")} ]/2` : ""}`,
    "Subject To",
    ...rows.map(({ row, limit }, i) => ` c${i}: ${linear(row)} <= ${limit}`),
    "Bounds",
    ...lower.map((low, j) => ` ${end(low)} <= x${j} <= ${end(upper[j])}`),
    "End",
  ].join("\n");
  const { Status, ObjectiveValue } = highs.solve(text, { presolve: "off", output_flag: false });
  return { status: Status.toLowerCase(), objective: ObjectiveValue };
}
