/** The design matrix of some parts of a sum: a row for each part in each row of data, and a column for each variable. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { addScaled, dot } from "../../numeric/dense.ts";
import { spend } from "../../numeric/watch.ts";
import type { Cells } from "./cells.ts";
import { createEntry, Jacobian, type Entry } from "./jacobian.ts";
import { isLinear, type Part } from "./parts.ts";
import { BLOCK, type Sweep } from "./sweep.ts";

/** Some rows of the matrix. Each is scaled, so that a square or a size has the weight 1. */
export interface Block {
  readonly part: Part;
  readonly sweep: Sweep;
  /** The place of the first row among those of all parts. */
  readonly offset: number;
  readonly count: number;
  readonly scales: Float64Array;
  readonly residuals: Float64Array;
  /** In the variables, and in the design's frame. */
  readonly stated: readonly Entry[];
  readonly entries: readonly Entry[];
}

export class Design {
  readonly cells: Cells;
  readonly parts: readonly Part[];
  readonly length: number;
  /** The position of each column's variable. */
  readonly variables: readonly number[];
  readonly isLinear: boolean;
  /** A lower triangle L. The columns are then those of z = Lᵀ(x − centre), which are less dependent. */
  frame: Float64Array | null = null;
  readonly jacobians: readonly Jacobian[];
  #framed: Entry[] | undefined;

  constructor(cells: Cells, parts: readonly Part[], length: number) {
    const { graph } = cells;
    this.cells = cells;
    this.parts = parts;
    this.length = length;
    const roots = parts.map(({ residual }) => residual);
    const leaves = graph.reachable(roots, ON_VARIABLES).filter((node) => graph.kind[node] === "variable");
    this.variables = leaves.map((node) => graph.value[node]).sort((a, b) => a - b);
    this.isLinear = roots.every((root) => isLinear(graph, root));
    const columns = new Map(this.variables.map((variable, column) => [variable, column]));
    this.jacobians = parts.map((part) => {
      const others = [part.weight, ...part.jet];
      return new Jacobian(cells, part.residual, others, length, (variable) => columns.get(variable) ?? 0);
    });
  }

  get size(): number {
    return this.variables.length;
  }

  get rowCount(): number {
    return this.parts.length * this.length;
  }

  /** Visits all rows at x. `depth` says what is wanted beside the residuals. */
  pass(x: Float64Array, depth: "residuals" | "entries" | "sizes", visit: (block: Block) => void): void {
    const [scales, residuals] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    this.parts.forEach((part, k) => {
      const jacobian = this.jacobians[k];
      const { sweep, entries: stated } = jacobian;
      for (sweep.start(x); sweep.next();) {
        const { count, from } = sweep;
        scale(part.kind, sweep.at(part.weight), sweep.at(part.residual), count, scales, residuals);
        if (depth !== "residuals") jacobian.differentiate(scales, depth === "sizes");
        const entries = this.frame && depth !== "residuals" ? this.#inFrame(stated, this.frame, count) : stated;
        visit({ part, sweep, offset: k * this.length + from, count, scales, residuals, stated, entries });
      }
    });
  }

  /** The scaled residual of a row of the matrix. */
  residualAt(row: number): NodeId {
    const { cells, length } = this;
    const { graph } = cells;
    const part = this.parts[Math.floor(row / length)];
    const [weight, residual] = [part.weight, part.residual].map((node) => cells.atRows(node, [row % length])[0]);
    return graph.exact.apply("multiply", part.kind === "square" ? graph.apply("sqrt", weight) : weight, residual);
  }

  /** The coordinates of the frame, as nodes. */
  coordinatesAt(centre: Float64Array): NodeId[] {
    const { graph } = this.cells;
    const moves = this.variables.map((j) => graph.apply("subtract", graph.variable(j), graph.constant(centre[j])));
    return this.frame ? this.combine(this.frame, moves) : moves;
  }

  /** Lᵀ times some nodes. */
  combine(lower: Float64Array, nodes: readonly NodeId[]): NodeId[] {
    const { graph } = this.cells;
    const { size } = this;
    return nodes.map((_, j) => {
      const terms: NodeId[] = [];
      for (let i = j; i < size; i++)
        if (lower[i * size + j] !== 0)
          terms.push(graph.apply("multiply", graph.constant(lower[i * size + j]), nodes[i]));
      return graph.sum(terms);
    });
  }

  /** Forward substitution, for all rows at once. */
  #inFrame(stated: readonly Entry[], frame: Float64Array, count: number): Entry[] {
    const { size } = this;
    const framed = (this.#framed ??= this.variables.map((_, column) => createEntry(column)));
    for (const { values } of framed) values.fill(0);
    for (const { values, columns, column } of stated) {
      if (column >= 0) addScaled(framed[column].values, 0, 1, values, 0, count);
      else for (let i = 0; i < count; i++) framed[columns[i]].values[i] += values[i];
    }
    framed.forEach(({ values }, j) => {
      for (let k = 0; k < j; k++) addScaled(values, 0, -frame[j * size + k], framed[k].values, 0, count);
      for (let i = 0, pivot = frame[j * size + j]; i < count; i++) values[i] /= pivot;
    });
    return framed;
  }
}

function scale(
  kind: Part["kind"],
  weights: Float64Array,
  values: Float64Array,
  count: number,
  scales: Float64Array,
  residuals: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    scales[i] = kind === "square" ? Math.sqrt(weights[i]) : weights[i];
    residuals[i] = scales[i] * values[i];
  }
}

const weighted = new Float64Array(BLOCK);

/** Adds Σ weight · row rowᵀ to the lower triangle of `gram`. */
export function addGram(gram: Float64Array, size: number, { entries, count }: Block, weights?: Float64Array): void {
  spend(count * entries.length ** 2);
  entries.forEach((a, k) => {
    const left = weights ? weighted : a.values;
    if (weights) for (let i = 0; i < count; i++) weighted[i] = weights[i] * a.values[i];
    for (let m = 0; m <= k; m++) {
      const b = entries[m];
      if (a.column < 0 || b.column < 0) scatter(gram, size, a.columns, left, b, count, m === k ? 1 : 2);
      else gram[Math.max(a.column, b.column) * size + Math.min(a.column, b.column)] += dot(left, 0, b.values, 0, count);
    }
  });
}

/** Two entries that share a column meet twice on the diagonal. */
function scatter(
  gram: Float64Array,
  size: number,
  own: Int32Array,
  left: Float64Array,
  { columns, values }: Entry,
  count: number,
  onDiagonal: number,
): void {
  for (let i = 0; i < count; i++) {
    const j = own[i];
    const k = columns[i];
    gram[j > k ? j * size + k : k * size + j] += (j === k ? onDiagonal : 1) * left[i] * values[i];
  }
}

/** Adds Σ factor · row to `total`. A block is summed by itself first, which keeps the rounding of long sums small. */
export function addRows(total: Float64Array, { entries, count }: Block, factors: Float64Array): void {
  for (const { values, columns, column } of entries) {
    if (column >= 0) {
      total[column] += dot(values, 0, factors, 0, count);
      continue;
    }
    const own = new Float64Array(total.length);
    for (let i = 0; i < count; i++) own[columns[i]] += values[i] * factors[i];
    addScaled(total, 0, 1, own, 0, total.length);
  }
}
