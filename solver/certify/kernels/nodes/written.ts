/** Expressions with x fixed, evaluated just as they are written. */
import * as codes from "../../../numeric/kernels/codes.ts";
import { Vector } from "../../../numeric/kernels/memory.ts";
import { chebyshev } from "../../../numeric/special.ts";
import { Items, keep } from "../arena.ts";
import { INTEGRAL } from "../codes.ts";
import * as host from "../host.ts";
import { add, between, clamp, clearance, divide, exactly, high, hull, Interval, isDefined, low } from "../interval.ts";
import { magnitude, maximum, multiply, negate, NON_NEGATIVE, UNDEFINED } from "../interval.ts";
import { encloseOperator, encloseRoot } from "./functions.ts";
import { newStamp, Node, nodeOf } from "./node.ts";

/** For the host's answers. */
const answer = changetype<Vector>(memory.data(16, 16));

/** Whether the host has to read the arguments for itself. */
function isForeign(node: Node): bool {
  if (node.code === INTEGRAL || node.code === codes.SPLINE) return true;
  return node.args.length > 2 && node.code !== codes.ADD && node.code !== codes.SELECT;
}

function valueOf(node: Node): f64 {
  if (node.code === codes.CONSTANT) return node.number;
  if (node.code === codes.CHEBYSHEV) return chebyshev(node.args[0].value, node.args[1].value, node.args[2].value);
  if (isForeign(node)) {
    host.evaluateNode(node.id, answer);
    return answer[0];
  }
  const count = node.args.length;
  let a = node.args[0].value;
  const b = count > 1 ? node.args[1].value : 0;
  switch (node.code) {
    case codes.ADD:
      for (let k = 1; k < count; k++) a += node.args[k].value;
      return a;
    case codes.SUBTRACT:
      return a - b;
    case codes.MULTIPLY:
      return a * b;
    case codes.DIVIDE:
      return a / b;
    case codes.NEGATE:
      return -a;
    case codes.SELECT:
      return a > 0 ? b : a <= 0 ? node.args[2].value : NaN;
    default:
      if (node.code === codes.POWER && b === 2) return a * a;
      return node.code === codes.LENGTH ? sqrt(a) : host.evaluate(node.code, a, b);
  }
}

function rangeOf(node: Node): Interval {
  if (node.code === codes.CONSTANT) return exactly(node.number);
  if (isForeign(node)) {
    host.encloseNode(node.id, answer);
    return answer.pair(0);
  }
  const count = node.args.length;
  let a = node.args[0].range;
  const b = count > 1 ? node.args[1].range : exactly(0);
  switch (node.code) {
    case codes.ADD:
      for (let k = 1; k < count; k++) a = add(a, node.args[k].range);
      return a;
    case codes.SUBTRACT:
      return add(a, negate(b));
    case codes.MULTIPLY:
      return multiply(a, b);
    case codes.DIVIDE:
      return divide(a, b);
    case codes.NEGATE:
      return negate(a);
    case codes.SQRT:
      return encloseRoot(a);
    case codes.ABS:
      return between(clearance(a), magnitude(a));
    case codes.MAX:
      return maximum(a, b);
    case codes.SELECT:
      if (!isDefined(a)) return UNDEFINED;
      return low(a) > 0 ? b : high(a) <= 0 ? node.args[2].range : hull(b, node.args[2].range);
    default:
      return node.code === codes.LENGTH ? encloseRoot(clamp(a, NON_NEGATIVE)) : encloseOperator(node.code, a, b);
  }
}

/** The nodes under `root` that depend on the indices, arguments first. The others are worked out on the way. */
export function varying(root: Node): Items<Node> {
  const known = root.varying;
  if (known !== null) return known;
  const nodes = new Items<Node>(root.isFixed ? 0 : 16);
  const path = new Items<Node>(root.isKnown ? 0 : 16);
  const walk = newStamp();
  root.entered = 0;
  if (!root.isKnown) path.push(root);
  while (path.length > 0) {
    const node = path[path.length - 1];
    if (node.entered < node.args.length) {
      const argument = nodeOf(i32(node.ids[node.entered]));
      node.args[node.entered++] = argument;
      if (argument.isKnown || argument.walk === walk) continue;
      argument.walk = walk;
      argument.entered = 0;
      path.push(argument);
      continue;
    }
    path.length--;
    if (node.isFixed) {
      node.value = valueOf(node);
      node.range = rangeOf(node);
      node.isKnown = true;
    } else nodes.push(node);
  }
  root.varying = nodes;
  keep();
  return nodes;
}

/** The enclosure of a node that does not depend on the indices. */
export function fixed(node: Node): Interval {
  if (!node.isKnown) varying(node);
  return node.range;
}

/** The value in double precision. */
export function valueAt(root: Node, point: Vector): f64 {
  const nodes = varying(root);
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    node.value = node.code === codes.INDEX ? point[i32(node.number)] : valueOf(node);
  }
  return root.value;
}

/** Holds the exact value at every real point of the box at which the nodes keep to their limits. */
export function enclose(root: Node, box: Vector): Interval {
  const nodes = varying(root);
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    const range = node.code === codes.INDEX ? box.pair(2 * i32(node.number)) : rangeOf(node);
    node.range = clamp(range, node.limit);
  }
  return root.range;
}
