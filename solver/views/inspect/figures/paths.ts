/** Finds a path in the plane, and the circles that it must stay out of or within. */
import { ON_INDICES, ON_VARIABLES, type NodeId } from "../../../expression/graph.ts";
import { isReal, type Scalar } from "../../../language/expand/complex.ts";
import { isTable, type Quantity } from "../../../language/expand/table.ts";
import { applyDefined } from "../../../language/expand/uses.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { isCallOf, type Design, type Term } from "./design.ts";
import { mapped, middleOf, unwrapped, type Bounded, type Limit } from "./limits.ts";
import { isFrequency } from "./responses.ts";

export interface Path {
  /** Its two coordinates, and their names. */
  readonly nodes: readonly NodeId[];
  readonly labels: readonly string[];
  readonly limit: Limit;
}

/** Bounds on the distance from a path to a centre, which may move. */
export interface Clearance extends Path, Pick<Bounded, "low" | "high"> {
  readonly centre: readonly NodeId[];
}

/** A difference, as the part that travels less the part that it is measured from. */
interface Offset {
  readonly position: readonly NodeId[];
  readonly centre: readonly NodeId[];
  readonly label: string;
}

const COORDINATE_NAMES = [
  ["x", "y"],
  ["X", "Y"],
  ["px", "py"],
  ["east", "north"],
];

function coordinatesOf(quantity: Quantity): NodeId[] {
  if (!isTable<Scalar>(quantity)) return isReal(quantity) ? [quantity] : [quantity.re, quantity.im];
  return quantity.nodes.every(isReal) ? [...quantity.nodes] : [];
}

function offsetOf(design: Design, term: Term): Offset | null {
  const { graph } = design;
  const { expression } = term;
  const parts = expression.kind === "terms" ? design.partsOf(term) : [term];
  const designed = parts.filter((part) => design.isDesigned(part));
  const moving =
    designed.length > 0 ? designed : parts.filter((part) => design.uses(design.quantityOf(part), ON_INDICES));
  const count = coordinatesOf(design.quantityOf(term)).length;
  if (moving.length === 0 || count === 0) return null;
  const isSubtracted = (part: Term): boolean =>
    expression.kind === "terms" && expression.operators[parts.indexOf(part) - 1] === "-";
  const total = (some: readonly Term[], isFlipped: boolean): NodeId[] =>
    Array.from({ length: count }, (_, axis) =>
      some.reduce((sum, part) => {
        const quantity = design.quantityOf(part);
        // A real number is spread over a list, but has no imaginary part.
        const isSpread = typeof quantity === "number" && isTable(design.quantityOf(term));
        const entry = coordinatesOf(quantity)[isSpread ? 0 : axis] ?? graph.constant(0);
        return graph.apply(isSubtracted(part) === isFlipped ? "add" : "subtract", sum, entry);
      }, graph.constant(0)),
    );
  const isFlipped = isSubtracted(moving[0]);
  const resting = parts.filter((part) => !moving.includes(part));
  const label = moving.length === 1 ? design.quote(moving[0]) : "";
  return { position: total(moving, isFlipped), centre: total(resting, !isFlipped), label };
}

/** For a length, or a sum of squares, the differences in it and the bounds on the length. */
function lengthIn(design: Design, bounded: Bounded, point: readonly number[]): (Bounded & { legs: Term[] }) | null {
  const { graph } = design;
  const { term } = bounded;
  const parts = design.partsOf(term);
  if (isCallOf(term, "hypot")) return { ...bounded, legs: parts };
  if (isCallOf(term, "norm", "abs") && parts.length === 1)
    return { ...bounded, legs: parts[0].expression.kind === "list" ? design.partsOf(parts[0]) : parts };
  const isSquare = (part: Term): boolean =>
    part.expression.kind === "power" && design.quantityOf(design.partsOf(part)[1]) === graph.constant(2);
  if (term.expression.kind === "terms" && term.expression.operators.join() === "+" && parts.every(isSquare)) {
    const legs = parts.map((part) => design.partsOf(part)[0]);
    return { ...mapped(bounded, term, (bound) => graph.apply("sqrt", bound)), legs };
  }
  const next = unwrapped(design, bounded, point);
  return next && lengthIn(design, next, point);
}

const isOverTime = ({ indexSet: { names } }: Limit): boolean => names.length === 1 && !isFrequency(names[0]);

export function clearanceOf(design: Design, limit: Limit): Clearance | null {
  const length = isOverTime(limit) ? lengthIn(design, limit, middleOf(limit.window)) : null;
  const offsets = length?.legs.map((leg) => offsetOf(design, leg)) ?? [];
  if (length === null || !offsets.every((offset) => offset !== null)) return null;
  const nodes = offsets.flatMap(({ position }) => position);
  if (nodes.length !== 2) return null;
  const labels = ["x", "y"].map((name, axis) => (offsets.length === 2 && offsets[axis].label) || name);
  return { nodes, labels, limit, centre: offsets.flatMap(({ centre }) => centre), low: length.low, high: length.high };
}

/** Two definitions of one argument that are named as coordinates are. */
function namedPath(design: Design, limit: Limit): Path | null {
  const { on, graph, statements } = design;
  const nodeOf = (name: string): Quantity | undefined => {
    const defined = on.functions.get(name);
    const isUnary = statements.some((one) => one.kind === "let" && one.name === name && one.args.length === 1);
    if (!defined || !isUnary) return undefined;
    return on.attempt(defined.body, () => applyDefined(on, defined.body, defined, [graph.index(0)]));
  };
  for (const names of COORDINATE_NAMES) {
    const nodes = names.map(nodeOf);
    const labels = names.map((name) => `${name}(${limit.indexSet.names[0]})`);
    if (nodes.every((node) => typeof node === "number")) return { nodes, labels, limit };
  }
  return null;
}

/** A limit on a speed is a length too. So a path is what keeps clear of something, is named so, or is to be enclosed. */
export function pathsOf(design: Design, limits: readonly Limit[], clearances: readonly Clearance[]): Path[] {
  const isDesigned = (nodes: readonly NodeId[]): boolean => nodes.some((node) => design.uses(node, ON_VARIABLES));
  const timed = limits.find(isOverTime);
  const named = timed && namedPath(design, timed);
  const isPlace = ({ nodes, centre, low }: Clearance): boolean =>
    isDesigned(nodes) ? low !== null : isDesigned(centre) && !centre.some((node) => design.uses(node, ON_INDICES));
  const paths = named ? [named] : clearances.filter(isPlace);
  return [...groupBy(paths, ({ nodes }) => nodes.join()).values()].map(([first]) => first);
}
