/** Fits that are written row by row, as in `worst abs(f(D.t[i]) - D.y[i]) for i = 1:n`. Expansion notes only those of whole columns. */
import { ON_VARIABLES, type NodeId } from "../../../expression/graph.ts";
import { expandColumn } from "../../../language/expand/data.ts";
import { expandRange } from "../../../language/expand/counters.ts";
import { LongList } from "../../../language/expand/long-lists.ts";
import { isTable } from "../../../language/expand/table.ts";
import { bare, partsOf } from "../../../language/syntax/parts.ts";
import { type Column, type Counter, type Expression, type Statement } from "../../../language/syntax/tree.ts";
import type { DataColumn, Fit } from "../../../model/data.ts";
import type { Design } from "./design.ts";

type Cell = Expression & { readonly array: Column };

interface Counted {
  readonly body: Expression;
  readonly counter: Counter;
}

const within = (expression: Expression): Expression[] => [expression, ...partsOf(expression).flatMap(within)];

const isCell = (part: Expression): part is Cell => part.kind === "element" && part.array.kind === "column";

/** What an outermost counter runs over, where it is the only one. */
function countedIn(statement: Statement): Counted[] {
  if (statement.kind !== "objective" && statement.kind !== "constraint" && statement.kind !== "let") return [];
  const body = statement.kind === "constraint" ? statement.comparison : statement.value;
  const quantifier = "quantifier" in statement ? statement.quantifier : null;
  const [counter, other] = quantifier?.binders ?? [];
  if (counter?.kind === "counter" && !other && quantifier?.conditions.length === 0) return [{ body, counter }];
  return within(body).flatMap((part) =>
    part.kind === "series" && part.counters.length === 1 && part.counters[0].slot === 0
      ? { body: part.body, counter: part.counters[0] }
      : [],
  );
}

/** An expression in each row: a template, or a real node for each. */
function listOf(design: Design, body: Expression, counter: Counter): Fit["modelled"] | null {
  const expression = { from: body.from, to: body.to, kind: "series", name: "list", body, counters: [counter] } as const;
  const list = design.quantityOf({ expression, frame: [] });
  if (list instanceof LongList) return typeof list.template === "number" ? list.template : null;
  const isPlain = isTable(list) && list.shape.length === 1 && list.nodes.every((node) => typeof node === "number");
  return isPlain ? (list.nodes as NodeId[]) : null;
}

function columnOf(design: Design, cell: Cell, counter: Counter, length: number): DataColumn | null {
  const { on, graph } = design;
  const [{ column }, list] = [expandColumn(on, cell.array, []), listOf(design, cell, counter)];
  if (!column || list === null) return null;
  const values =
    typeof list === "number"
      ? on.long?.cells.valuesOf(list, length)
      : Float64Array.from(list, (node) => graph.value[node]);
  return values ? { ...column, values } : null;
}

function fitOf(design: Design, cell: Cell, formula: Expression, counter: Counter): Fit | null {
  const modelled = listOf(design, formula, counter);
  const nodes = typeof modelled === "number" ? [modelled] : (modelled ?? []);
  if (modelled === null || !nodes.some((node) => design.graph.dependsOn(node, ON_VARIABLES))) return null;
  const { length } = expandRange(design.on, counter.range, []);
  const cells = new Map(
    within(formula)
      .filter(isCell)
      .map((each) => [design.quote({ expression: each, frame: [] }), each]),
  );
  const [measured, ...inputs] = [cell, ...cells.values()].map((each) => columnOf(design, each, counter, length));
  if (!measured || inputs.includes(null)) return null;
  const isUse = formula.kind === "use" && !formula.primes && formula.args.length === 1 && isCell(bare(formula.args[0]));
  return { measured, modelled, inputs: inputs as DataColumn[], definition: isUse ? formula.name : null };
}

/** The first in each sum or statement. */
export function countedFits(design: Design): Fit[] {
  if (design.on.sheets.size === 0) return [];
  return design.statements.flatMap(countedIn).flatMap(({ body, counter }) => {
    for (const part of within(body)) {
      if ((part.kind !== "terms" || part.operators.at(-1) !== "-") && part.kind !== "comparison") continue;
      const [last, before] = [bare(part.operands[part.operands.length - 1]), part.operands.slice(0, -1)];
      const rest =
        before.length === 1 ? bare(before[0]) : { ...part, operands: before, operators: part.operators.slice(0, -1) };
      const [cell, formula] = isCell(last) ? [last, rest] : [rest, last];
      const fit = isCell(cell) && design.on.attempt(part, () => fitOf(design, cell, formula, counter));
      if (fit) return fit;
    }
    return [];
  });
}
