import { ON_INDICES, type Graph, type NodeId } from "./graph.ts";
import { KERNELS } from "./kernels.ts";
import { writeListing, type Listing } from "./listing.ts";
import { Tape } from "./tape.ts";

/** Writes the outputs at each of `count` index points to `out`, one point after another. */
export type Evaluator = (x: Float64Array, points: Float64Array, count: number, out: Float64Array) => void;

type Loop = (s: Float64Array, points: Float64Array, count: number, out: Float64Array) => void;

/** V8 is slow to optimise a long function, and never optimises a very long one. */
const STATEMENTS_A_FUNCTION = 160;

/** Cuts a long listing into functions. Values that cross a cut travel in the array `carried`. */
function cutIntoParts(statements: readonly string[]): string[] {
  const parts: string[][] = [];
  const carried = new Map<number, number>();
  statements.forEach((statement, line) => {
    const firstLine = line - (line % STATEMENTS_A_FUNCTION);
    if (line === firstLine) parts.push([]);
    const rewritten = statement.replace(/\bv(\d+)/g, (name, digits: string) => {
      const defined = Number(digits);
      if (defined >= firstLine) return name;
      if (!carried.has(defined)) {
        parts[Math.floor(defined / STATEMENTS_A_FUNCTION)].push(`carried[${carried.size}] = ${name};`);
        carried.set(defined, carried.size);
      }
      return `carried[${carried.get(defined)}]`;
    });
    parts[parts.length - 1].push(rewritten);
  });
  return parts.map((part) => part.join("\n"));
}

function generateLoop({ statements, tableSizes }: Listing, dimension: number, width: number): Loop {
  let preamble = tableSizes.map((size, table) => `const t${table} = new Float64Array(${size});\n`).join("");
  let body = statements.join("\n");
  if (statements.length > STATEMENTS_A_FUNCTION) {
    const parts = cutIntoParts(statements).map((part) => `(s, points, from, out, to) => {\n${part}\n}`);
    preamble += `const carried = new Float64Array(${statements.length});\nconst parts = [${parts.join(",\n")}];\n`;
    body = "for (const part of parts) part(s, points, from, out, to);";
  }
  const loop = `for (let k = 0, from = 0, to = 0; k < count; k++, from += ${dimension}, to += ${width})`;
  const source = `${preamble}return (s, points, count, out) => {\n${loop} {\n${body}\n}\n};`;
  return (new Function("kernels", source) as (kernels: typeof KERNELS) => Loop)(KERNELS);
}

/** Returns a function that evaluates `nodes`, none of which depends on an index, into an array of its own. */
function interpret(graph: Graph, nodes: readonly NodeId[]): (x: Float64Array) => Float64Array {
  const tape = new Tape(graph, nodes);
  const slots = nodes.map((node) => tape.slotOf(node));
  const gathered = new Float64Array(nodes.length);
  return (x) => {
    if (tape.evaluate(x)) for (let i = 0; i < slots.length; i++) gathered[i] = tape.values[slots[i]];
    return gathered;
  };
}

/** What depends on x alone is interpreted once for each x. What depends on the indices becomes a generated loop. */
export function createEvaluator(graph: Graph, outputs: readonly NodeId[], dimension: number): Evaluator {
  if (!outputs.some((node) => graph.dependsOn(node, ON_INDICES))) {
    const evaluate = interpret(graph, outputs);
    return (x, _points, count, out) => {
      const values = evaluate(x);
      for (let at = 0; at < count * values.length; at++) out[at] = values[at % values.length];
    };
  }
  const listing = writeListing(graph, outputs);
  const hoist = interpret(graph, listing.hoisted);
  const loop = generateLoop(listing, dimension, outputs.length);
  return (x, points, count, out) => loop(hoist(x), points, count, out);
}
