import { Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { Box } from "../interval.ts";
import { Monomials } from "../models/monomials.ts";
import { axisModel, constantModel, Model, Sum } from "../models/taylor.ts";
import { Reader } from "../tape/query.ts";
import { Aim } from "./aim.ts";
import { ModelSearch, NOT_AT_ALL } from "./model-search.ts";

/**
 * A bound at or below the level on one affine function where some others are at most 0, or else Infinity. The box
 * comes first, and the others after their count. Each is an interval for its constant, and then its slopes.
 */
export function searchPlanes(shared: Vector, planes: Vector): f64 {
  const reader = new Reader(planes);
  const box = reader.intervals();
  const basis = new Monomials(box.length, 2);
  const g = readPlane(reader, basis, box);
  const conditions = new Items<Model>(2);
  for (let count = reader.whole(); count > 0; count--) {
    const h = readPlane(reader, basis, box);
    if (h.isKnown) conditions.push(h);
  }
  const aim = new Aim(shared);
  const search = new ModelSearch(basis, aim, aim.level, NOT_AT_ALL);
  return g.isKnown && search.run(g, conditions, 2 * box.length) ? search.bound : Infinity;
}

function readPlane(reader: Reader, basis: Monomials, box: Box): Model {
  const offset = constantModel(reader.interval());
  const sum = new Sum(basis.counts[1], 0);
  for (let axis = 0; axis < box.length; axis++) sum.add(reader.number(), axisModel(basis, axis, box[axis]));
  return sum.add(1, offset).finish(0);
}
