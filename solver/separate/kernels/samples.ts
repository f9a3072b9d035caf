/** Moves samples of a box into an index set. */
import { List, newList, Vector } from "../../numeric/kernels/memory.ts";
import { Region } from "./region.ts";

function restore(region: Region, point: Vector): i32 {
  region.focus(point);
  return i32(region.restore(point));
}

/** Lists 1 for each point that lies in the set afterwards. */
export function restoreCloud(region: Region, points: Vector, count: i32): List {
  const inside = newList(count);
  for (let k = 0; k < count; k++) inside.push(restore(region, points.from(k * region.dimension)));
  return inside;
}

/** The same for a grid whose last axis runs fastest. Only the points just outside the set are moved. */
export function restoreLattice(region: Region, points: Vector, count: i32, sides: List): List {
  const held = newList(count);
  const inside = newList(count);
  let heldCount = 0;
  for (let k = 0; k < count; k++) {
    held[k] = i32(region.holds(points.from(k * region.dimension)));
    heldCount += held[k];
  }
  for (let k = 0; k < count; k++) {
    // A thin set may hold few points of the grid, or none. Then all of them are moved.
    let near = 20 * heldCount < count;
    for (let axis = sides.length - 1, stride = 1; axis >= 0 && !near; stride *= sides[axis--])
      near = (k >= stride && held[k - stride] === 1) || (k + stride < count && held[k + stride] === 1);
    inside.push(held[k] === 1 ? 1 : near ? restore(region, points.from(k * region.dimension)) : 0);
  }
  return inside;
}
