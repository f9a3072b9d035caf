import { CompiledFunction } from "../evaluate/function.ts";
import type { Piece } from "../evaluate/model.ts";
import { compileFunction } from "../evaluate/compile.ts";
import { pointAt } from "../evaluate/points.ts";
import { substitute } from "../expression/derivatives.ts";
import type { Problem } from "../model/problem.ts";
import { isInterval, writeInputs, type Family, type Member } from "../model/sparse/families.ts";
import type { Peak, PeakSearch } from "./peak.ts";
import { samplePiece } from "./samples.ts";
import { createPeakSearch } from "./search.ts";

/** One compiled function and one peak search for all members of a family. */
export class FamilySearch {
  readonly family: Family;
  readonly #problem: Problem;
  readonly #piece: Piece;
  readonly #search: PeakSearch;
  /** The template's variables. Where the members' intervals differ, the start and the length of one follow. */
  readonly #inputs: Float64Array;
  readonly #intervalsDiffer: boolean;
  #samples: Float64Array[] | undefined;

  constructor(problem: Problem, family: Family) {
    const { graph, constraints } = problem;
    const { template, indexSet, members } = family;
    const count = members[0].inputs.length;
    this.family = family;
    this.#problem = problem;
    this.#inputs = new Float64Array(count + 2);
    const rangeOf = ({ constraint }: Member): readonly number[] => constraints[constraint].indexSet.ranges[0][0];
    const [low, high] = rangeOf(members[0]);
    this.#intervalsDiffer =
      isInterval(indexSet) && members.some((each) => rangeOf(each)[0] !== low || rangeOf(each)[1] !== high);
    const along = graph.apply(
      "add",
      graph.variable(count),
      graph.apply("multiply", graph.variable(count + 1), graph.index(0)),
    );
    const node = this.#intervalsDiffer ? substitute(graph, template, new Map([[graph.index(0), along]])) : template;
    const dimension = indexSet.names.length;
    this.#piece = {
      constraint: members[0].constraint,
      g: new CompiledFunction(graph, node, dimension, count + 2),
      equality: false,
      indexSet: this.#intervalsDiffer ? { ...indexSet, ranges: [[[0, 1]]] } : indexSet,
      where: indexSet.where.map((condition) => compileFunction({ ...problem, names: [] }, condition, dimension)),
    };
    this.#search = createPeakSearch(this.#piece);
  }

  /** Enough index points of a member to hold each of its variables, as a rule. */
  samplesOf(member: Member): Float64Array[] {
    if (!this.#samples) {
      const samples = samplePiece(this.#piece, Math.ceil(1.5 * this.family.slots));
      this.#samples = Array.from({ length: samples.count }, (_, k) => pointAt(samples, k));
    }
    return this.#samples.map((point) => this.#own(member, point));
  }

  /** As `PeakSearch.find`, for one member. */
  find(member: Member, x: Float64Array, floor: number): Peak[] {
    const inputs = this.#inputs;
    writeInputs(this.family, member, x, inputs);
    if (!this.#intervalsDiffer) return this.#search.find(inputs, floor);
    const [low, high] = this.#problem.constraints[member.constraint].indexSet.ranges[0][0];
    // The end must not be passed by rounding: the function may be undefined beyond it.
    let length = high - low;
    while (low + length > high) length *= 1 - Number.EPSILON;
    [inputs[inputs.length - 2], inputs[inputs.length - 1]] = [low, length];
    return this.#search.find(inputs, floor).map(({ point, value }) => ({ point: this.#own(member, point), value }));
  }

  #own({ constraint }: Member, point: Float64Array): Float64Array {
    if (!this.#intervalsDiffer) return point;
    const [low, high] = this.#problem.constraints[constraint].indexSet.ranges[0][0];
    return Float64Array.of(Math.min(high, low + (high - low) * point[0]));
  }
}
