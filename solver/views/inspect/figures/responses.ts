/** Finds frequency responses, the masks that the statements put on them, and the feedback loops within them. */
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../../expression/graph.ts";
import { isReal, magnitude, partsOfScalar, type Scalar } from "../../../language/expand/complex.ts";
import { isTable } from "../../../language/expand/table.ts";
import { isCallOf, type Design, type Term } from "./design.ts";
import { holdsSize, mapped, middleOf, unwrapped, type Bounded, type Limit } from "./limits.ts";

/** A function of a frequency, over the set of the statement in which it was found. */
export interface Response extends Pick<Limit, "indexSet" | "window" | "counters"> {
  readonly label: string;
  readonly value: Scalar;
  /** Which index is the frequency. */
  readonly along: number;
}

/** A limit on a response's size or phase, or on its distance from `target`. */
export interface Band extends Response, Pick<Bounded, "low" | "high"> {
  readonly on: "size" | "phase";
  readonly target: Scalar | null;
  /** The L of a response that is made of 1 + L. */
  readonly loop: Response | null;
}

type Confined = Bounded & Pick<Band, "on" | "target">;

const FREQUENCY = /^(w|f|ω|Ω|om|omega|nu|ν|freq|frequency|hz)(_?\d|_\w+)?$/i;
/** A real function with fewer harmonics than this is not taken for a filter. */
const FEWEST_HARMONICS = 3;

export const isFrequency = (name: string): boolean => FREQUENCY.test(name);

const indexedNodes = (graph: Graph, z: Scalar): readonly NodeId[] => graph.reachable(partsOfScalar(z), ON_INDICES);
const isWave = (graph: Graph, node: NodeId): boolean => graph.kind[node] === "sin" || graph.kind[node] === "cos";

/** Whether the frequency enters through sines and cosines alone, as in a digital filter. */
export function isPeriodic(graph: Graph, { value, along }: Response): boolean {
  const exposed = new Set([graph.index(along)]);
  for (const node of indexedNodes(graph, value)) {
    if (!isWave(graph, node) && graph.args[node].some((argument) => exposed.has(argument))) exposed.add(node);
  }
  return !partsOfScalar(value).some((part) => exposed.has(part));
}

/** In 1 + a·exp(−jw) or 1 + jwT there is no loop: a loop has poles, or is measured. */
function hasDynamics(graph: Graph, z: Scalar): boolean {
  return indexedNodes(graph, z).some((node) => {
    const [kind, [, second]] = [graph.kind[node], graph.args[node]];
    if (kind === "power") return graph.isConstant(second) && graph.value[second] < 0;
    return kind === "spline" || (kind === "divide" && graph.dependsOn(second, ON_INDICES));
  });
}

function scalarOf(design: Design, term: Term): Scalar | null {
  const quantity = design.quantityOf(term);
  return isTable(quantity) ? null : quantity;
}

function loopIn(design: Design, term: Term): Pick<Response, "label" | "value"> | null {
  const { expression } = term;
  if (expression.kind !== "terms" || expression.operators.join() !== "+") return null;
  const parts = design.partsOf(term);
  const [loop, other] = parts.filter((part) => design.quantityOf(part) !== design.graph.constant(1));
  const value = loop && !other && design.isDesigned(loop) ? scalarOf(design, loop) : null;
  if (value === null || isReal(value) || !hasDynamics(design.graph, value)) return null;
  return { label: loop.expression.kind === "use" ? design.quote(loop) : "the loop", value };
}

/** From bounds on |term|: takes a weight off the term, and then a target. */
function sized(design: Design, bounded: Bounded): Confined {
  const { graph } = design;
  const { term, low } = bounded;
  const { expression } = term;
  const parts = design.partsOf(term);
  const [designed, rival] = parts.filter((part) => design.isDesigned(part));
  const other = parts.length === 2 && designed && !rival ? scalarOf(design, parts[1 - parts.indexOf(designed)]) : null;
  const operator = other !== null && "operators" in expression ? expression.operators[0] : null;
  if (other !== null && operator === "-" && low === null)
    return { ...bounded, term: designed, on: "size", target: other };
  const isWeight = other !== null && !design.uses(other, ON_VARIABLES);
  if (isWeight && (operator === "*" || (operator === "/" && designed === parts[0]))) {
    const undo = operator === "*" ? "divide" : "multiply";
    return sized(
      design,
      mapped(bounded, designed, (bound) => graph.apply(undo, bound, magnitude(graph, other))),
    );
  }
  return { ...bounded, on: "size", target: null };
}

function confinedIn(design: Design, bounded: Bounded, point: readonly number[]): Confined | null {
  const { graph } = design;
  const { term } = bounded;
  const [inner] = design.partsOf(term);
  const amplitude = (level: NodeId): NodeId =>
    graph.apply("power", graph.constant(10), graph.apply("divide", level, graph.constant(20)));
  if (isCallOf(term, "db")) return sized(design, mapped(bounded, inner, amplitude));
  if (isCallOf(term, "arg")) return { ...bounded, term: inner, on: "phase", target: null };
  if (isCallOf(term, "abs")) {
    const isLevel = typeof design.quantityOf(inner) === "number" && holdsSize(design, inner);
    if (!isLevel) return sized(design, { ...bounded, term: inner });
  }
  // The amplitude of a symmetric filter is real, and may be bounded as it stands.
  if (term.expression.kind === "use" && !holdsSize(design, term)) return { ...bounded, on: "size", target: null };
  const next = unwrapped(design, bounded, point);
  return next && confinedIn(design, next, point);
}

export function bandOf(design: Design, limit: Limit): Band | null {
  const { graph } = design;
  const { indexSet, window, counters } = limit;
  const confined = design.isDesigned(limit.term) ? confinedIn(design, limit, middleOf(window)) : null;
  const value = confined && design.isDesigned(confined.term) ? scalarOf(design, confined.term) : null;
  if (confined === null || value === null) return null;
  const named = indexSet.names.findIndex(isFrequency);
  const place = { indexSet, window, counters, along: Math.max(0, named) };
  const response = { ...place, label: design.quote(confined.term), value };
  if (isReal(value)) {
    const isInDecibels = design.search(limit.term, (term) => isCallOf(term, "db") || null) !== null;
    // The error of a fit may be given in decibels too. A mask around its target would show nothing of it.
    if (named < 0 && confined.target !== null) return null;
    const harmonics = indexedNodes(graph, value).filter((node) => isWave(graph, node)).length;
    if (!isInDecibels && !(named >= 0 && harmonics >= FEWEST_HARMONICS && isPeriodic(graph, response))) return null;
  }
  const loop = isReal(value) ? null : design.search(confined.term, (term) => loopIn(design, term));
  return { ...confined, ...response, loop: loop && { ...place, ...loop } };
}
