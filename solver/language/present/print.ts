import { InputError, Source } from "../errors.ts";
import { parseStatements } from "../syntax/parse.ts";
import type {
  Counter,
  Expression,
  Index,
  Interval,
  Quantifier,
  Shaped,
  Statement,
  WholeRange,
} from "../syntax/tree.ts";

const printAll = (expressions: readonly Expression[]): string => expressions.map(print).join(", ");
const printRange = ({ first, last }: WholeRange): string => `${print(first)}:${print(last)}`;
const printInterval = ({ low, high, open }: Interval): string =>
  `${open[0] ? "(" : "["}${printAll([low, high])}${open[1] ? ")" : "]"}`;

/** The tree keeps the user's brackets, so none need be added. Those of a superscript, as in x^(2), are dropped. */
function print(expression: Expression): string {
  switch (expression.kind) {
    case "number":
    case "constant":
    case "imaginary":
      return expression.text;
    case "local":
    case "global":
      return expression.name;
    case "element":
      return `${print(expression.array)}[${printAll(expression.subscripts)}]`;
    case "slice":
      return expression.range === null ? ":" : printRange(expression.range);
    case "transpose":
      return `${print(expression.inner)}${expression.conjugates ? "'" : ".'"}`;
    case "column": {
      const { data, key } = expression;
      if (typeof key !== "string") return `${data}[:, ${print(key)}]`;
      return /^[a-z]\w*$/i.test(key) ? `${data}.${key}` : `${data}["${key}"]`;
    }
    case "integral":
      return `integral(${print(expression.body)}, ${expression.name} in [${printAll([expression.low, expression.high])}])`;
    case "group":
      return `(${print(expression.inner)})`;
    case "negation":
      return `-${print(expression.inner)}`;
    case "power": {
      const { base, operator, exponent } = expression;
      return `${print(base)}${operator}${print(exponent.kind === "group" && exponent.inner.kind === "number" ? exponent.inner : exponent)}`;
    }
    case "call":
    case "use":
      return `${expression.name}${"'".repeat(expression.primes ?? 0)}(${printAll(expression.args)})`;
    case "series": {
      const [body, counters] = [print(expression.body), expression.counters.map(printBinder).join(", ")];
      return expression.name === "list" ? `[${body} for ${counters}]` : `${expression.name}(${body}, ${counters})`;
    }
    case "list":
      return `[${printAll(expression.items)}]`;
    default: {
      const { kind, operands, operators } = expression;
      const space = kind === "factors" ? "" : " ";
      return operands.map((operand, i) => (i === 0 ? "" : space + operators[i - 1] + space) + print(operand)).join("");
    }
  }
}

function printShaped({ name, dimensions }: Shaped): string {
  return dimensions.length === 0 ? name : `${name}[${dimensions.map(printRange).join(", ")}]`;
}

function printBinder(binder: Counter | Index): string {
  if (binder.kind === "counter") return `${binder.name} = ${printRange(binder.range)}`;
  if (binder.intervals.length === 0) return printShaped(binder);
  return `${printShaped(binder)} in ${binder.intervals.map(printInterval).join(" or ")}`;
}

function printQuantifier(quantifier: Quantifier | null, lead = " for "): string {
  if (quantifier === null) return "";
  const { binders, conditions, roots } = quantifier;
  const printed = binders.map(printBinder);
  if (roots) printed.splice(roots.slot, 0, `${roots.name} in roots(${print(roots.polynomial)})`);
  return `${lead}${printed.join(", ")}${conditions.length === 0 ? "" : ` where ${printAll(conditions)}`}`;
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "param":
    case "let": {
      const { kind, name, args, value } = statement;
      return `${kind} ${name}${args.length === 0 ? "" : `(${args.join(", ")})`} = ${print(value)}`;
    }
    case "var": {
      const { declared, bounds, valueKind, start } = statement;
      const kind = valueKind ? ` ${valueKind.name}${valueKind.step ? ` ${print(valueKind.step)}` : ""}` : "";
      return `var ${declared.map(printShaped).join(", ")}${bounds ? ` in ${printInterval(bounds)}` : ""}${kind}${start ? ` start ${print(start)}` : ""}`;
    }
    case "data":
      return `data ${statement.name} = csv("${statement.path.text}")`;
    case "option":
      return `option ${statement.name} = ${typeof statement.value === "boolean" ? statement.value : print(statement.value)}`;
    case "objective":
      return `${statement.sense} ${statement.quantifier ? "worst " : ""}${print(statement.value)}${printQuantifier(statement.quantifier)}`;
    case "inner": {
      const { label, follower, sense, value, quantifier } = statement;
      return `${label === null ? "" : `${label}: `}${print(follower)} in ${sense}(${print(value)}${printQuantifier(quantifier, ", ")})`;
    }
    case "constraint":
      return `${statement.label === null ? "" : `${statement.label}: `}${print(statement.comparison)}${printQuantifier(statement.quantifier)}`;
  }
}

/**
 * The text in the plain form, without comments. Each statement stays on the line where it began, because that line
 * is the label of a constraint that has no other. Throws an InputError where the syntax is at fault.
 */
export function printProblem(text: string): string {
  const source = new Source(text);
  const { statements } = parseStatements(source);
  if (source.faulty) throw new InputError(source.errors());
  let line = 1;
  const pieces = statements.map((statement, i) => {
    const gap = statement.line === line && i > 0 ? "; " : "\n".repeat(statement.line - line);
    line = statement.line;
    return gap + printStatement(statement);
  });
  return `${pieces.join("")}\n`;
}
