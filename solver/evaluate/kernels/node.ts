import * as codes from "../../numeric/kernels/codes.ts";
import { Stack } from "./stack.ts";

/** Bits of `Node.dependence`. Every node has one at least. */
export const ON_VARIABLES = 1;
export const ON_INDICES = 2;
export const ON_CONSTANTS = 4;
export const ON_ANYTHING = ON_VARIABLES | ON_INDICES | ON_CONSTANTS;

/** Its arguments follow it in memory. */
@unmanaged
export class Node {
  /** A constant's value, the position of a variable or an index, or what `codes.ts` says. */
  value!: f64;
  code!: i32;
  count!: i32;
  dependence!: i32;
  hash!: i32;
  sameBucket!: Node | null;
  /** A node with the same value that is quicker to compute, or else the node itself. */
  standIn!: Node;
  /** The last walk that met it, and its place there. */
  visit!: i32;
  place!: i32;

  @inline argument(position: i32): Node {
    return load<Node>(changetype<usize>(this) + (position << 2), offsetof<Node>());
  }

  @inline setArgument(position: i32, argument: Node): void {
    store<Node>(changetype<usize>(this) + (position << 2), argument, offsetof<Node>());
  }

  @inline dependsOn(mask: i32): bool {
    return (this.dependence & mask) !== 0;
  }

  @inline isConstant(): bool {
    return this.code === codes.CONSTANT;
  }

  @inline equals(value: f64): bool {
    return this.code === codes.CONSTANT && this.value === value;
  }
}

export function only(node: Node): Stack<Node> {
  const nodes = new Stack<Node>(1);
  nodes.push(node);
  return nodes;
}

/** A node among others that are to be sorted: by their group, and within it by rank. */
@unmanaged
export class Ranked {
  constructor(
    readonly node: Node,
    readonly group: Node,
    readonly rank: f64,
  ) {}

  @inline follows(other: Ranked): bool {
    if (this.group === other.group) return this.rank > other.rank;
    return changetype<usize>(this.group) > changetype<usize>(other.group);
  }
}

/** By merging, which takes little where they are nearly in order already. */
export function sortRanked(items: Stack<Ranked>): void {
  const left = new Stack<Ranked>(items.length);
  for (let width = 1; width < items.length; width *= 2) {
    for (let middle = width; middle < items.length; middle += 2 * width) {
      if (!items[middle - 1].follows(items[middle])) continue;
      const end = min(middle + width, items.length);
      for (let k = 0; k < width; k++) left[k] = items[middle - width + k];
      for (let i = 0, j = middle, to = middle - width; i < width; to++)
        items[to] = j < end && left[i].follows(items[j]) ? items[j++] : left[i++];
    }
  }
}

/** Where the group that begins at `start` ends. */
export function endOfGroup(items: Stack<Ranked>, start: i32): i32 {
  let end = start + 1;
  while (end < items.length && items[end].group === items[start].group) end++;
  return end;
}
