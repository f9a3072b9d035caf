/**
 * A spike that no sample meets is nearly always centred where some part of the expression passes through 0, as y − b does
 * in exp(−((y − b)/1e-9)²). Holding those parts at their values carries the spike's place from one x to another.
 */
import { CompiledFunction } from "../evaluate/function.ts";
import type { ModelFunction, Piece } from "../evaluate/model.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../expression/graph.ts";
import { valuesAt } from "../expression/values.ts";
import { clamp, dot } from "../numeric/dense.ts";
import { rangeAt } from "./axis.ts";
import { nearestPeak, spanOf } from "./nearest.ts";
import { byHeight, type Peak, type PeakSearch, type ResidentSearch } from "./peak.ts";
import { isInside } from "./region.ts";

/** A part counts as passing through 0 if it would within this share of the index set. */
const NEAR_ZERO = 1e-3;
/** The step of the differences that tell, as a share of the index set. */
const DIFFERENCE_STEP = 1e-7;
const MOST_GUIDES = 4;
const MOST_SPIKES = 16;
const MOST_SWEEPS = 12;
/** Peaks within this share of the index set are the same. */
const SAME_PEAK = 1e-13;

/** An index point at which a constraint was violated at x, and which the searches had missed. */
export interface Sighting {
  readonly graph: Graph;
  readonly constraint: number;
  readonly point: Float64Array;
  readonly x: Float64Array;
}

interface Spike {
  readonly point: Float64Array;
  readonly guides: readonly { readonly part: ModelFunction; readonly value: number }[];
}

/** The innermost parts of a piece that use both x and y, and nearly vanish at a point. */
function guidesAt(graph: Graph, { g, indexSet }: Piece, x: Float64Array, point: Float64Array): NodeId[] {
  const mixed = graph
    .reachable([g.node], ON_VARIABLES)
    .filter((node) => graph.dependsOn(node, ON_INDICES) && node !== g.node);
  const values = valuesAt(graph, mixed, x, point);
  const moved = Array.from(point, (y, axis) =>
    valuesAt(graph, mixed, x, point.with(axis, y + DIFFERENCE_STEP * spanOf(indexSet, axis))),
  );
  const covered = new Set<NodeId>();
  return mixed.filter((node, k) => {
    const isAbove = graph.args[node].some((argument) => covered.has(argument));
    const isSum = graph.kind[node] !== "multiply" && graph.kind[node] !== "divide";
    const vanishes =
      isSum &&
      moved.some((other) => Math.abs(values[k]) * DIFFERENCE_STEP < NEAR_ZERO * Math.abs(other[k] - values[k]));
    if (isAbove || vanishes) covered.add(node);
    return vanishes && !isAbove;
  });
}

/** A search that also follows, as x moves, the spikes that the proof has sighted. */
export class TrackingSearch implements PeakSearch {
  readonly #sightings: readonly Sighting[];
  #seen = 0;
  readonly #piece: Piece;
  readonly #plain: PeakSearch;
  readonly #spikes: Spike[] = [];

  /** `sightings` may grow. */
  constructor(piece: Piece, plain: PeakSearch, sightings: readonly Sighting[]) {
    this.#sightings = sightings;
    this.#piece = piece;
    this.#plain = plain;
  }

  find(x: Float64Array, floor?: number): Peak[] {
    const peaks = this.#plain.find(x, floor);
    if (this.#seen < this.#sightings.length) this.#catchUp();
    if (this.#spikes.length === 0) return peaks;
    for (const point of this.#spikes
      .map((spike) => this.#follow(spike, x))
      .filter((each) => isInside(this.#piece, each))) {
      const [top] = [this.#plain.climb(x, point), { point, value: this.#piece.g.value(x, point) }].sort(byHeight);
      const { position, distance } = nearestPeak(this.#piece.indexSet, peaks, top.point);
      if (distance > SAME_PEAK || top.value > peaks[position].value) peaks.push(top);
    }
    return peaks.sort(byHeight);
  }

  put(): ResidentSearch | undefined {
    return this.#sightings.length === 0 ? this.#plain.put?.() : undefined;
  }

  climb(x: Float64Array, point: Float64Array): Peak {
    return this.#plain.climb(x, point);
  }

  remember(point: Float64Array): void {
    this.#plain.remember(point);
  }

  deepen(): void {
    this.#plain.deepen();
  }

  #catchUp(): void {
    const piece = this.#piece;
    for (const { graph, constraint, point, x } of this.#sightings.slice(this.#seen)) {
      const guides = (constraint === piece.constraint ? guidesAt(graph, piece, x, point) : [])
        .slice(0, MOST_GUIDES)
        .map((node) => {
          const part = new CompiledFunction(graph, node, point.length, x.length);
          return { part, value: part.value(x, point) };
        });
      if (guides.length > 0 && this.#spikes.push({ point, guides }) > MOST_SPIKES) this.#spikes.shift();
    }
    this.#seen = this.#sightings.length;
  }

  /** Newton's steps on each guide in turn (Kaczmarz). */
  #follow({ point: from, guides }: Spike, x: Float64Array): Float64Array {
    const dimension = from.length;
    const slopes = new Float64Array(1 + dimension + dimension ** 2);
    let point = from;
    for (let sweep = 0; sweep < MOST_SWEEPS * dimension; sweep++) {
      const before = point;
      for (const { part, value } of guides) {
        part.slopes(x, point, 1, slopes);
        const length = (value - slopes[0]) / dot(slopes, 1, slopes, 1, dimension);
        if (!Number.isFinite(length)) continue;
        point = point.map((y, axis) =>
          clamp(
            y + length * slopes[1 + axis],
            ...rangeAt(this.#piece.indexSet.ranges[axis], y + length * slopes[1 + axis]),
          ),
        );
      }
      if (point.every((y, axis) => y === before[axis])) break;
    }
    return point;
  }
}
