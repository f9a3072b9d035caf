import { Source, type Span } from "../errors.ts";
import { parseStatements } from "../syntax/parse.ts";
import type {
  Counter,
  Definition,
  Index,
  InnerProblem,
  Interval,
  Kind,
  Objective,
  Quantifier,
  Shaped,
  Statement,
  Variables,
  WholeRange,
} from "../syntax/tree.ts";
import { typesetName, typesetText } from "./tex-names.ts";
import { elided, typeset, typesetBare } from "./tex.ts";

/** One statement as it would stand in a paper, and where it is in the text. */
export interface TypesetRow extends Span {
  readonly kind: (typeof SECTIONS)[number][0];
  readonly line: number;
  /** TeX for "minimize", "subject to" and the like on the first row of a kind; otherwise empty. */
  readonly lead: string;
  readonly tex: string;
  /** TeX for "∀ y ∈ …", or empty. */
  readonly condition: string;
  /** Plain text. */
  readonly label: string | null;
}

type Cells = Pick<TypesetRow, "tex" | "condition">;

const SECTIONS = [
  ["objective", "minimize"],
  ["constraint", "subject to"],
  ["var", "over"],
  ["let", "where"],
  ["param", "given"],
  ["data", "data"],
] as const;
const MOST_ROWS_OF_A_KIND = 60;
const GAP = ",\\;\\; ";

function typesetRange({ first, last }: WholeRange): string {
  const isShort = first.kind === "number" && last.kind === "number" && last.value - first.value === 1;
  return `${typesetBare(first)}, ${isShort ? "" : "\\dots, "}${typesetBare(last)}`;
}

function typesetInterval({ low, high, open }: Interval): string {
  const [from, to] = [typesetBare(low), typesetBare(high)];
  return `\\left${open[0] || from === "-{\\infty}" ? "(" : "["} ${from}, ${to} \\right${open[1] || to === "{\\infty}" ? ")" : "]"}`;
}

/** `y`, or `x_1, …, x_n`. */
function typesetShaped({ name, dimensions }: Shaped): string {
  if (dimensions.length === 0) return typesetName(name);
  const [first, last] = (["first", "last"] as const).map((end) =>
    typesetName(
      name,
      dimensions.map((range) => typesetBare(range[end])),
    ),
  );
  const isPair = dimensions.length === 1 && !typesetRange(dimensions[0]).includes("\\dots");
  return `${first}, ${isPair ? "" : "\\dots, "}${last}`;
}

function typesetBinder(binder: Counter | Index): string {
  if (binder.kind === "counter") return `${typesetName(binder.name)} = ${typesetRange(binder.range)}`;
  if (binder.intervals.length === 0) return typesetShaped(binder);
  return `${typesetShaped(binder)} \\in ${elided(binder.intervals, typesetInterval).join(" \\cup ")}`;
}

function typesetBinders({ binders, roots }: Quantifier): string[] {
  const ofRoots = roots ? [`${typesetName(roots.name)} \\in \\mathbb{C} : ${typesetBare(roots.polynomial)} = 0`] : [];
  return [...elided(binders, typesetBinder), ...ofRoots];
}

const typesetConditions = ({ conditions }: Quantifier): string[] => elided(conditions, typesetBare);

function typesetQuantifier(quantifier: Quantifier | null): string {
  if (quantifier === null) return "";
  const conditions = typesetConditions(quantifier).join(GAP);
  const sign = quantifier.roots || quantifier.binders[0].kind === "index" ? "\\forall\\, " : "";
  return `${sign}${typesetBinders(quantifier).join(GAP)}${conditions === "" ? "" : ` \\;\\text{ with }\\; ${conditions}`}`;
}

function typesetObjective({ sense, value, quantifier }: Objective): string {
  if (quantifier === null) return typeset(value);
  const below = [...typesetBinders(quantifier), ...typesetConditions(quantifier)].join(" \\\\ ");
  const body = value.kind === "terms" ? `\\left( ${typeset(value)} \\right)` : typeset(value);
  return `\\${sense === "minimize" ? "max" : "min"}_{\\substack{${below}}} \\; ${body}`;
}

function typesetInnerProblem({ follower, sense, value, quantifier }: InnerProblem): string {
  const below = [...typesetBinders(quantifier), ...typesetConditions(quantifier)].join(" \\\\ ");
  const body = value.kind === "terms" ? `\\left( ${typeset(value)} \\right)` : typeset(value);
  return `${typeset(follower)} \\in \\arg\\${sense.slice(3)}_{\\substack{${below}}} \\; ${body}`;
}

const KIND_SETS = {
  integer: "\\mathbb{Z}",
  binary: "\\{0, 1\\}",
  float32: "\\mathbb{F}_{32}",
  float64: "\\mathbb{F}_{64}",
  complex: "\\mathbb{C}",
  step: "\\mathbb{Z}",
};

function typesetKind({ name, step }: Kind): string {
  if (step === null) return KIND_SETS[name];
  return `${step.kind === "terms" ? `\\left( ${typeset(step)} \\right)` : typeset(step)} \\, ${KIND_SETS[name]}`;
}

function typesetVariables({ declared, bounds, valueKind }: Variables): string {
  const names = elided(declared, typesetShaped).join(",\\; ");
  const kinds = valueKind === null ? [] : [typesetKind(valueKind)];
  if (bounds?.low.kind === "list" || bounds?.high.kind === "list")
    return [`${typeset(bounds.low)} \\le (${names}) \\le ${typeset(bounds.high)}`, ...kinds].join(
      "\\text{, each in } ",
    );
  const sets = bounds === null ? kinds : [typesetInterval(bounds), ...kinds];
  return `${names} \\in ${sets.join(" \\cap ") || "\\mathbb{R}"}`;
}

function typesetDefinition({ name, args, value }: Definition): string {
  const head =
    typesetName(name) + (args.length === 0 ? "" : `(${elided(args, (argument) => typesetName(argument)).join(", ")})`);
  return `${head} = ${typesetBare(value)}`;
}

function cellsOf(statement: Statement): Cells {
  if (statement.kind === "constraint")
    return { tex: typeset(statement.comparison), condition: typesetQuantifier(statement.quantifier) };
  if (statement.kind === "objective") return { tex: typesetObjective(statement), condition: "" };
  if (statement.kind === "data")
    return { tex: `${typesetName(statement.name)} \\text{ from } ${typesetText(statement.path.text)}`, condition: "" };
  if (statement.kind === "inner") return { tex: typesetInnerProblem(statement), condition: "" };
  if (statement.kind === "var") return { tex: typesetVariables(statement), condition: "" };
  return { tex: statement.kind === "option" ? "" : typesetDefinition(statement), condition: "" };
}

/** The problem as TeX for KaTeX, in the order of a paper. Options, and statements with errors, are left out. */
export function typesetProblem(text: string): TypesetRow[] {
  const { statements } = parseStatements(new Source(text));
  const hasObjective = statements.some(({ kind }) => kind === "objective");
  const sections = hasObjective ? SECTIONS : [["var", "find"] as const, ...SECTIONS.filter(([kind]) => kind !== "var")];
  return sections.flatMap(([kind, heading]) => {
    const ofKind = statements.filter(
      (statement) => (statement.kind === "inner" ? "constraint" : statement.kind) === kind,
    );
    return ofKind.slice(0, MOST_ROWS_OF_A_KIND + 1).map((statement, i): TypesetRow => {
      const { from, to, line } = statement;
      const lead = statement.kind === "objective" ? `\\text{${statement.sense}}` : i === 0 ? `\\text{${heading}}` : "";
      if (i === MOST_ROWS_OF_A_KIND)
        return { kind, from, to, line, lead, label: null, tex: `\\text{and ${ofKind.length - i} more}`, condition: "" };
      return {
        kind,
        from,
        to,
        line,
        lead,
        label: "label" in statement ? statement.label : null,
        ...cellsOf(statement),
      };
    });
  });
}
