/** A function within a kernel's computation. Every address here is good until the next `begin`. */
import { kernels, type Address } from "../numeric/workspace/memory.ts";
import type { ModelFunction } from "./model.ts";

/** g(x, ·) as the kernels' `Landscape`. */
export function landscapeAt(g: ModelFunction, x: Address): Address {
  return kernels.createLandscape(g.evaluator("values").program.address, g.evaluator("slopes").program.address, x);
}

/** The `Program` behind `mixed`. */
export function mixedProgram(g: ModelFunction): Address {
  return g.evaluator("mixed").program.address;
}
