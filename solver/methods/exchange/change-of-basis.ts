import { compileFunction } from "../../evaluate/compile.ts";
import { linearise, roundingOf } from "../../evaluate/linearisation.ts";
import type { Model, ModelFunction, Piece } from "../../evaluate/model.ts";
import { joinPoints, NO_INDICES } from "../../evaluate/points.ts";
import { substitute } from "../../expression/derivatives.ts";
import type { NodeId } from "../../expression/graph.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { addScaled, clamp } from "../../numeric/dense.ts";
import { byHeight, type PeakSearch } from "../../separate/peak.ts";
import { searchAmong } from "../../separate/search.ts";
import type { Exchange } from "./aims.ts";
import type { Direction } from "./basis.ts";

/** `roundingOf` is a worst case. Separate errors mostly cancel, and leave about this share of it. */
const LIKELY_ROUNDING = 1 / 32;

/** The likely error of a function at x and one index point. */
export function noiseIn(model: Model, g: ModelFunction, x: Float64Array, point: Float64Array): number {
  return LIKELY_ROUNDING * roundingOf(linearise(model, g, x, joinPoints([{ point }])).rows, x) || 0;
}

/**
 * The same problem in variables z that are the coordinates of x along some directions. A variable that none of them moves
 * is its own z. The change is made in the graph, so that the terms cancel before a Hessian squares them.
 */
export class ChangeOfBasis {
  /** Piece p is the original's piece p. The bounds of the variables that were mixed follow, as further pieces. */
  readonly exchange: Exchange;
  readonly #original: Model;
  readonly #directions: readonly Direction[];

  constructor({ input, samples, peaksMove }: Exchange, directions: readonly Direction[]) {
    const { model, start } = input;
    const { problem } = model;
    const { graph } = problem;
    this.#original = model;
    this.#directions = directions;
    const mixed = [...start.keys()].filter((j) => directions.some(({ moves }) => moves[j] !== 0));
    const [lower, upper] = [model.lower.slice(), model.upper.slice()];
    const images = new Map<NodeId, NodeId>();
    const bounds: NodeId[] = [];
    for (const j of mixed) {
      const along = directions.map(({ variable, moves }) =>
        graph.apply("multiply", graph.constant(variable === j ? 0 : moves[j]), graph.variable(variable)),
      );
      const image = graph.sum([graph.variable(j), ...along]);
      images.set(graph.variable(j), image);
      if (lower[j] > -Infinity) bounds.push(graph.apply("subtract", graph.constant(lower[j]), image));
      if (upper[j] < Infinity) bounds.push(graph.apply("subtract", image, graph.constant(upper[j])));
      [lower[j], upper[j]] = [-Infinity, Infinity];
    }
    const isMixed = new Set(mixed);
    const changed = (g: ModelFunction): ModelFunction =>
      g.support.some((j) => isMixed.has(j))
        ? compileFunction(problem, substitute(graph, g.node, images), g.dimension)
        : g;
    const extra = bounds.map((node): Piece => {
      return {
        constraint: -1,
        g: compileFunction(problem, node, 0),
        equality: false,
        indexSet: SINGLE_POINT,
        where: [],
      };
    });
    const pieces = [...model.pieces.map((piece) => ({ ...piece, g: changed(piece.g) })), ...extra];
    const searches = input.searches.map((search, p) => this.#follow(search, model.pieces[p]));
    this.exchange = {
      input: {
        ...input,
        model: { ...model, lower, upper, objective: changed(model.objective), pieces },
        start: this.#coordinatesOf(start),
        searches: [...searches, ...extra.map(({ g }) => searchAmong(g, NO_INDICES))],
        record: (iteration) => input.record({ ...iteration, x: Array.from(this.pointAt(iteration.x)) }),
      },
      samples: [...samples, ...extra.map(() => NO_INDICES)],
      peaksMove,
    };
  }

  /** The move of x for a move of z. */
  moveFor(z: ArrayLike<number>): Float64Array {
    const move = Float64Array.from(z);
    for (const { variable } of this.#directions) move[variable] = 0;
    for (const { variable, moves } of this.#directions) addScaled(move, 0, z[variable], moves, 0, move.length);
    return move;
  }

  pointAt(z: ArrayLike<number>): Float64Array {
    const { lower, upper } = this.#original;
    return this.moveFor(z).map((value, j) => clamp(value, lower[j], upper[j]));
  }

  /** A direction moves no variable that has a later one. */
  #coordinatesOf(x: Float64Array): Float64Array {
    const z = x.slice();
    for (const { variable, moves } of this.#directions.toReversed()) {
      const length = z[variable];
      addScaled(z, 0, -length, moves, 0, z.length);
      z[variable] = length;
    }
    return z;
  }

  /** The original search, with all that it has learnt. A violation that does not stand out from rounding is none. */
  #follow(search: PeakSearch, { g }: Piece): PeakSearch {
    return {
      find: (z, floor) => {
        const x = this.moveFor(z);
        const peaks = search.find(x, floor);
        const { rows } = linearise(this.#original, g, x, joinPoints(peaks));
        const noiseAt = (k: number): number => LIKELY_ROUNDING * roundingOf(rows.subarray(k * x.length), x);
        return peaks
          .map((peak, k) => (Math.abs(peak.value) <= noiseAt(k) ? { ...peak, value: 0 } : peak))
          .sort(byHeight);
      },
      climb: (z, point) => search.climb(this.moveFor(z), point),
      remember: (point) => search.remember(point),
      deepen: () => search.deepen(),
    };
  }
}
