/** One function as a hash-consed graph. It is scratch space, in which derivatives are formed and steps are chosen. */
import * as codes from "../../numeric/kernels/codes.ts";
import { spendOn } from "../../numeric/kernels/dense.ts";
import { allocate, List, newList, Vector } from "../../numeric/kernels/memory.ts";
import { Node, ON_CONSTANTS, ON_INDICES, ON_VARIABLES } from "./node.ts";
import { apply } from "./operators.ts";
import { Stack } from "./stack.ts";

/** What it takes to make or to visit a node, in multiplications. */
const WORK_ON_A_NODE = 30;
const NODES_BETWEEN_REPORTS = 4096;

function areAlike(a: Node, b: Node): bool {
  if (a.hash !== b.hash || a.code !== b.code || a.count !== b.count) return false;
  for (let k = 0; k < a.count; k++) if (a.argument(k) !== b.argument(k)) return false;
  return reinterpret<i64>(a.value) === reinterpret<i64>(b.value);
}

@unmanaged
export class Graph {
  /** The nodes whose values are wanted. */
  readonly roots: Stack<Node> = new Stack<Node>(1);
  zero: Node = changetype<Node>(0);
  one: Node = changetype<Node>(0);
  private buckets: List = newList(0);
  private size: i32 = 0;
  private visit: i32 = 0;
  private readonly room: Stack<Node> = new Stack<Node>(128);

  /** Reads a tape, as `evaluate/tape.ts` writes it. */
  load(tape: Vector): Graph {
    const count = i32(tape[0]);
    this.rehash(128 << (32 - clz(count >> 5)));
    this.zero = this.constant(0);
    this.one = this.constant(1);
    const nodes = new Stack<Node>(count);
    let at = 1;
    for (let place = 0; place < count; place++) {
      const node = this.begin(i32(tape[at]), tape[at + 1], i32(tape[at + 2]));
      for (let k = 0; k < node.count; k++) node.setArgument(k, nodes[i32(tape[at + 3 + k])]);
      at += 3 + node.count;
      nodes[place] = this.intern(node);
    }
    for (let k = 1; k <= i32(tape[at]); k++) this.roots.push(nodes[i32(tape[at + k])]);
    return this;
  }

  /** Room for a node. It is given its arguments, and then goes to `intern`. */
  begin(code: i32, value: f64, count: i32): Node {
    const node = changetype<Node>(allocate(offsetof<Node>() + (count << 2)));
    node.code = code;
    node.value = value;
    node.count = count;
    return node;
  }

  intern(node: Node): Node {
    const bits = reinterpret<u64>(node.value);
    let hash = (u32(bits) ^ (u32(bits >> 32) * 0x85ebca6b) ^ u32(node.code)) * 0x9e3779b1;
    let dependence =
      node.code === codes.VARIABLE ? ON_VARIABLES : node.code === codes.INDEX ? ON_INDICES : ON_CONSTANTS;
    for (let k = 0; k < node.count; k++) {
      hash = (rotl(hash, 15) ^ changetype<u32>(node.argument(k))) * 0x9e3779b1;
      dependence |= node.argument(k).dependence;
    }
    node.hash = i32(hash);
    let other = changetype<Node | null>(this.buckets[this.bucketOf(node)]);
    while (other !== null) {
      if (areAlike(node, other)) return other;
      other = other.sameBucket;
    }
    node.dependence = dependence;
    node.standIn = node;
    node.visit = 0;
    this.insert(node);
    if (++this.size % NODES_BETWEEN_REPORTS === 0) spendOn(NODES_BETWEEN_REPORTS, WORK_ON_A_NODE);
    if (this.size > this.buckets.length) this.rehash(4 * this.buckets.length);
    return node;
  }

  /** By the hash's highest bits, which are the best mixed. */
  @inline private bucketOf(node: Node): i32 {
    return node.hash >>> (clz(this.buckets.length) + 1);
  }

  @inline private insert(node: Node): void {
    const bucket = this.bucketOf(node);
    node.sameBucket = changetype<Node | null>(this.buckets[bucket]);
    this.buckets[bucket] = changetype<i32>(node);
  }

  private rehash(count: i32): void {
    const old = this.buckets;
    this.buckets = newList(count).fill(0, count);
    for (let k = 0; k < old.length; k++) {
      for (let node = changetype<Node | null>(old[k]); node !== null;) {
        const next: Node | null = node.sameBucket;
        this.insert(node);
        node = next;
      }
    }
  }

  constant(value: f64): Node {
    return this.intern(this.begin(codes.CONSTANT, value === 0 ? 0 : value, 0));
  }

  /** A node just as it is described. */
  make(code: i32, value: f64, a: Node, b: Node | null = null, c: Node | null = null): Node {
    const node = this.begin(code, value, b === null ? 1 : c === null ? 2 : 3);
    node.setArgument(0, a);
    if (b !== null) node.setArgument(1, b);
    if (c !== null) node.setArgument(2, c);
    return this.intern(node);
  }

  /** An operation, with constants folded and with what a 0 or a 1 makes needless left out. */
  apply(code: i32, a: Node, b: Node | null = null, c: Node | null = null): Node {
    const second = b === null ? this.zero : b;
    const third = c === null ? this.zero : c;
    if (a.isConstant() && second.isConstant() && third.isConstant())
      return this.constant(apply(code, a.value, second.value, third.value));
    const simpler = this.simplify(code, a, second, third);
    if (simpler !== null) return simpler;
    const swaps = (code === codes.ADD || code === codes.MULTIPLY) && changetype<usize>(a) > changetype<usize>(second);
    return swaps ? this.make(code, 0, second, a) : this.make(code, 0, a, b, c);
  }

  private simplify(code: i32, a: Node, b: Node, c: Node): Node | null {
    const zero = this.zero;
    const one = this.one;
    switch (code) {
      case codes.ADD:
        return a === zero ? b : b === zero ? a : null;
      case codes.SUBTRACT:
        return b === zero ? a : a === zero ? this.apply(codes.NEGATE, b) : null;
      case codes.MULTIPLY:
        if (a === zero || b === one) return a;
        if (b === zero || a === one) return b;
        return a.equals(-1) ? this.apply(codes.NEGATE, b) : b.equals(-1) ? this.apply(codes.NEGATE, a) : null;
      case codes.DIVIDE:
        return b === one || a === zero ? a : null;
      case codes.NEGATE:
        return a.code === codes.NEGATE ? a.argument(0) : null;
      case codes.POWER:
        return b === one ? a : b === zero ? one : null;
      case codes.SELECT:
        return b === c || (a.isConstant() && a.value > 0) ? b : a.isConstant() && a.value <= 0 ? c : null;
      case codes.CHEBYSHEV:
        return c.value >= b.value ? this.apply(code, zero, b, c) : null;
      default:
        return null;
    }
  }

  /** The terms added from the left. */
  sum(terms: Stack<Node>): Node {
    if (terms.length < 2) return terms.length === 0 ? this.zero : terms[0];
    if (terms.length === 2) return this.apply(codes.ADD, terms[0], terms[1]);
    const node = this.begin(codes.ADD, 0, terms.length);
    for (let k = 0; k < terms.length; k++) node.setArgument(k, terms[k]);
    return this.intern(node);
  }

  /** The nodes under `roots` that depend on what `mask` names, arguments first. It follows stand-ins, and gives each its place. */
  reachable(roots: Stack<Node>, mask: i32): Stack<Node> {
    const visit = ++this.visit;
    // The finished nodes fill the room from its start, and the path to the current one from its end.
    const room = this.room;
    const end = this.size;
    room.reserve(end);
    let count = 0;
    for (let k = 0; k < roots.length; k++) {
      let top = end;
      let next = roots[k].standIn;
      while (true) {
        if (next.visit !== visit && next.dependsOn(mask)) {
          next.visit = visit;
          next.place = 0;
          room[--top] = next;
        }
        if (top === end) break;
        // While a node is on the path, its place counts the arguments that have been entered.
        const node = room[top];
        if (node.place < node.count) next = node.argument(node.place++).standIn;
        else {
          node.place = count;
          room[count++] = node;
          top++;
        }
      }
    }
    spendOn(count, WORK_ON_A_NODE);
    const nodes = new Stack<Node>(count);
    for (let k = 0; k < count; k++) nodes[k] = room[k];
    nodes.length = count;
    return nodes;
  }
}
