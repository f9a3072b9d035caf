import { CONSTANTS, FUNCTIONS } from "../builtins.ts";
import { Refusal } from "../errors.ts";
import { holdsRelation, isMinOrMax, RELATIONS } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { isDataSource, readDataSource } from "./data.ts";
import { readExpression } from "./expression.ts";
import { isInnerProblem, readInnerProblem } from "./inner-problem.ts";
import { isNumberSet, kindNamed, readKind, readNumberSet } from "./kinds.ts";
import { checkInnerExtreme, checkNumbering, refuseStray } from "./misreadings.ts";
import { readQuantified, refuseLeadingFor } from "./quantifier.ts";
import { bindOnce, readBounds, readShaped } from "./ranges.ts";
import type {
  Chain,
  Definition,
  Expression,
  InnerProblem,
  Interval,
  Kind,
  Objective,
  OptionSetting,
  Requirement,
  Shaped,
  Statement,
  Variables,
} from "./tree.ts";

export function readStatement(cursor: Cursor): Statement {
  const first = cursor.peek();
  if (isDataSource(cursor.tokens, cursor.stretch)) return readDataSource(cursor);
  switch (first.text) {
    case "param":
    case "let":
      return readDefinition(cursor, first.text);
    case "var":
      return readVariables(cursor);
    case "option":
      return readOption(cursor);
    case "minimize":
    case "maximize":
      return readObjective(cursor);
    case "for":
      throw refuseLeadingFor(cursor, first);
    default:
      return isMinOrMax(first) && (!holdsRelation(cursor.tokens, cursor.stretch) || lengthOfHead(cursor, 1) > 0)
        ? readObjective(cursor)
        : readConstraint(cursor);
  }
}

function readDefinition(cursor: Cursor, kind: Definition["kind"]): Definition {
  const { from, line } = cursor.next();
  const name = cursor.newName("a name").text;
  const args: string[] = [];
  if (kind === "let" && cursor.accept("(")) {
    do {
      const argument = cursor.newName("the name of an argument");
      bindOnce(cursor, argument, 0);
      args.push(argument.text);
    } while (cursor.accept(","));
    cursor.expect(")");
  }
  cursor.expect("=", kind === "param" ? '"= 4" or "= [1, 2, 3]"' : '"=", or arguments in round brackets,');
  const value = readExpression(cursor);
  if (cursor.peek().text === "," && cursor.peek(2).text === "=") {
    throw new Refusal(
      cursor.peek(1),
      `Each "${kind}" defines one name. Put ${cursor.source.quote(cursor.peek(1))} in a "${kind}" of its own.`,
    );
  }
  cursor.expectEnd();
  return { kind, from, to: value.to, line, name, args, value };
}

function readVariables(cursor: Cursor): Variables {
  const { from, line } = cursor.next();
  let declared: Shaped[] = [];
  do declared.push(readShaped(cursor, "the name of a variable"));
  while (cursor.accept(","));
  let bounds: Interval | null = null;
  let valueKind: Kind | null = null;
  let start: Expression | null = null;
  for (;;) {
    const named = kindNamed(cursor.peek());
    if (cursor.peek().text === "," && ["in", "start"].includes(cursor.peek(1).text)) cursor.next();
    if (valueKind === null && cursor.peek().text === "in" && isNumberSet(cursor.peek(1))) {
      cursor.next();
      ({ declared, kind: valueKind } = readNumberSet(cursor, declared));
    } else if (bounds === null && cursor.accept("in")) bounds = readBounds(cursor);
    else if (named !== undefined) valueKind = readKind(cursor, named, valueKind);
    else if (start === null && cursor.accept("start")) {
      cursor.accept("=");
      start = readExpression(cursor);
    } else break;
  }
  if (cursor.peek().kind !== "end") throw refuseAfterVariables(cursor);
  return { kind: "var", from, to: cursor.readTo(), line, declared, bounds, valueKind, start };
}

function refuseAfterVariables(cursor: Cursor): Refusal {
  const token = cursor.peek();
  const quoted = cursor.source.quote(token);
  if (token.text === "," && cursor.peek(1).kind === "name") {
    return new Refusal(
      cursor.peek(1),
      `"in" and "start" come last and apply to the whole line. Declare ${cursor.source.quote(cursor.peek(1))} in a "var" of its own.`,
    );
  }
  if (RELATIONS.has(token.text)) {
    return new Refusal(
      token,
      `${quoted} has no place in "var". Write bounds as "in [0, inf]", and a starting value as "start 1".`,
    );
  }
  if (token.text === "or")
    return new Refusal(token, "A variable lies in one interval. Solve the problem once for each.");
  return refuseStray(cursor, 'a comma, "in [low, high]", a kind such as "integer", or "start"');
}

function readOption(cursor: Cursor): OptionSetting {
  const { from, line } = cursor.next();
  let name = cursor.newName("the name of an option").text;
  while (cursor.peek().text === "." || cursor.peek().text === "-") name += cursor.next().text + cursor.next().text;
  if (name === "method") {
    throw new Refusal(
      cursor.peek(-1),
      'The method is not an "option". Choose it with --method, or beside the Solve button.',
    );
  }
  cursor.expect("=");
  const word = cursor.peek().text.toLowerCase();
  const isSwitch = word === "true" || word === "false";
  if (isSwitch) cursor.next();
  const value = isSwitch ? word === "true" : readExpression(cursor);
  cursor.expectEnd();
  return { kind: "option", from, to: cursor.readTo(), line, name, value };
}

/** How many tokens a name for the objective takes, as in `f(x) =` or `J =`, `ahead` of the cursor. */
function lengthOfHead(cursor: Cursor, ahead: number): number {
  const [name, next] = [cursor.peek(ahead), cursor.peek(ahead + 1)];
  if (
    name.kind !== "name" ||
    cursor.knows(name.text) ||
    FUNCTIONS.has(name.text.toLowerCase()) ||
    CONSTANTS.has(name.text)
  )
    return 0;
  const sign = next.text === "(" ? next.last + 1 - cursor.position : ahead + 1;
  return cursor.peek(sign).text === "=" ? sign + 1 - ahead : 0;
}

function readObjective(cursor: Cursor): Objective {
  const keyword = cursor.next();
  const sense = keyword.text.toLowerCase().startsWith("min") ? "minimize" : "maximize";
  cursor.accept(":");
  cursor.position += lengthOfHead(cursor, 0);
  checkInnerExtreme(cursor, sense);
  const isWorst = cursor.accept("worst");
  const form = `"${sense} worst E for y in [0, 1]"`;
  if (isWorst && cursor.find("for") === cursor.stretch.end) {
    throw new Refusal(cursor.peek(-1), `"worst" needs the indices that it ranges over. Write ${form}.`);
  }
  const { body, quantifier } = readQuantified(cursor);
  if (body.kind === "comparison") {
    throw new Refusal(
      body,
      `The objective ${cursor.source.quote(body)} holds a relation. Begin each constraint on a line of its own.`,
    );
  }
  if (quantifier?.roots) {
    const cure = 'Give the limit a variable, as in "maximize a" with "real(s) <= -a for s in roots(P)".';
    throw new Refusal(quantifier.roots, `An objective cannot range over roots. ${cure}`);
  }
  if (quantifier !== null && !isWorst) {
    throw new Refusal(keyword, `An objective with "for" must say that it means the worst case. Write ${form}.`);
  }
  return {
    kind: "objective",
    from: keyword.from,
    to: cursor.readTo(),
    line: keyword.line,
    sense,
    value: body,
    quantifier,
  };
}

function readLabel(cursor: Cursor): Token | null {
  if (cursor.peek(1).text !== ":") return null;
  const label = cursor.peek().kind === "number" ? cursor.next() : cursor.newName("a label");
  cursor.next();
  return label;
}

function readConstraint(cursor: Cursor): Requirement | InnerProblem {
  const { from, line } = cursor.peek();
  checkNumbering(cursor);
  const label = readLabel(cursor)?.text ?? null;
  if (isInnerProblem(cursor))
    return { kind: "inner", ...readInnerProblem(cursor), from, to: cursor.readTo(), line, label };
  const { body, quantifier } = readQuantified(cursor);
  const comparison = checkedComparison(cursor, body);
  return { kind: "constraint", from, to: cursor.readTo(), line, label, comparison, quantifier };
}

/** Makes `<` and `>` into `<=` and `>=`. */
function checkedComparison({ source }: Cursor, body: Expression): Chain {
  const refuse = (fault: string): Refusal => new Refusal(body, `${source.quote(body)} ${fault}`);
  if (body.kind !== "comparison") {
    throw refuse(
      'has no relation. A constraint needs "<=", ">=" or "==", and an objective begins with "minimize" or "maximize".',
    );
  }
  const { operators } = body;
  for (let k = 0; k < operators.length; k++) {
    if (operators[k] === "!=") throw refuse('asks for "not equal", which no constraint can. Use "<=" or ">=".');
    if (operators[k].length === 1) operators[k] += "=";
  }
  if (operators.length > 2 || (operators.length === 2 && (operators[0] !== operators[1] || operators[0] === "=="))) {
    throw refuse(
      'chains its relations in a way that is not "L <= A <= U" or "U >= A >= L". Write separate constraints.',
    );
  }
  return body;
}
