/** Functions within a kernel's computation. Every address here is good until the next `begin`. */
import {
  callback,
  kernels,
  NULL,
  overwrite,
  put,
  putList,
  takeVector,
  type Address,
} from "../numeric/workspace/memory.ts";
import { linearise } from "./linearisation.ts";
import type { Model, ModelFunction, Part } from "./model.ts";
import type { Points } from "./points.ts";

/** The kernels' `Program` for a part of g. */
export function programOf(g: ModelFunction, part: Part): Address {
  return g.evaluator(part).program.address;
}

/** g(x, ·) as the kernels' `Landscape`. */
export function landscapeAt(g: ModelFunction, x: Address): Address {
  return kernels.createLandscape(programOf(g, "values"), programOf(g, "slopes"), x);
}

function putFunction(g: ModelFunction): Address {
  return kernels.createFunction(
    programOf(g, "values"),
    programOf(g, "gradients"),
    g.hessian?.kernel.address ?? NULL,
    putList(g.support),
    g.hasMovingCorner,
  );
}

/** The kernels' `Model`. */
export function putModel(model: Model): Address {
  const { size, pieces, objective } = model;
  const functions: Address[] = [];
  for (let p = 0; p < pieces.length; p++) functions.push(putFunction(pieces[p].g));
  functions.push(putFunction(objective));
  const mendGradients = callback((position, x, points, count, rows) => {
    const g = pieces[position]?.g ?? objective;
    const at = { points: takeVector(points, count * g.dimension), count };
    overwrite(rows, linearise(model, g, takeVector(x, size), at).rows);
  });
  return kernels.createModel(size, putList(functions), mendGradients);
}

/** A list of the kernels' `Points`. */
export function putSamples(samples: readonly Points[]): Address {
  return putList(samples.map(({ points, count }) => kernels.createPoints(put(points), count)));
}
