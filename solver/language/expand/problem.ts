import type { NodeId } from "../../expression/graph.ts";
import { SettingError } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import type { NamedValues } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { Refusal, shortened } from "../errors.ts";
import { didYouMean, nearest } from "../nearest.ts";
import type { Parsed } from "../syntax/parse.ts";
import type { Objective, Statement } from "../syntax/tree.ts";
import { audibleStart, type Floor } from "./audible-start.ts";
import { ConstraintList } from "./constraints.ts";
import { openSheet } from "./data.ts";
import { declareParameter, declareVariables, define, setOption, type Declarations } from "./declarations.ts";
import type { Expansion } from "./expansion.ts";
import { expandNumber } from "./expressions.ts";
import type { LongData } from "./long-lists.ts";

/** The level of a `worst` objective goes by a reserved word, which no variable can. */
const LEVEL_NAME = "worst";

function checkOverrides({ declared }: Parsed, overrides: NamedValues): void {
  const unknown = Object.keys(overrides).find((name) => declared.get(name)?.keyword !== "param");
  if (unknown === undefined) return;
  const known = [...declared.values()].filter(({ keyword }) => keyword === "param").map(({ name }) => name);
  const choices = known.length === 0 ? "This problem has none." : `The parameters are ${known.join(", ")}.`;
  throw new SettingError(
    `There is no parameter "${shortened(unknown)}".${didYouMean(nearest(unknown, known))} ${choices}`,
  );
}

const isPlainOption = (statement: Statement): boolean =>
  statement.kind === "option" && typeof statement.value === "object" && statement.value.kind === "number";

const isDeclaration = ({ kind }: Statement): boolean =>
  kind !== "objective" && kind !== "constraint" && kind !== "inner";
const isOtherDeclaration = (statement: Statement): boolean => isDeclaration(statement) && !isPlainOption(statement);

function declare(on: Expansion, into: Declarations, statement: Statement, overrides: NamedValues): void {
  if (statement.kind === "var") declareVariables(on, into, statement);
  else if (statement.kind === "let") define(on, statement);
  else if (statement.kind === "option") setOption(on, statement);
  else if (statement.kind === "data") openSheet(on, statement);
  else if (statement.kind === "param")
    declareParameter(
      on,
      into,
      statement,
      Object.hasOwn(overrides, statement.name) ? overrides[statement.name] : undefined,
    );
}

function expandDeclarations(on: Expansion, statements: readonly Statement[], overrides: NamedValues): Declarations {
  const into: Declarations = {
    parameters: [],
    blocks: [],
    lower: [],
    upper: [],
    start: [],
    kinds: new Map(),
    started: new Set(),
  };
  // The time limit must be known before anything slow is read.
  const ordered = statements.filter(isPlainOption).concat(statements.filter(isOtherDeclaration));
  for (let k = 0; k < ordered.length; k++) on.attempt(ordered[k], () => declare(on, into, ordered[k], overrides));
  return into;
}

function inFirstRow({ cells }: LongData, floors: readonly Floor[]): Floor[] {
  const own = (node: NodeId): NodeId => cells.atRows(node, [0])[0];
  return floors.map((floor) => ({ ...floor, size: own(floor.size), least: own(floor.least) }));
}

/** The problem that the statements state. It is only whole if the source has no errors afterwards. */
export function expandProblem(on: Expansion, parsed: Parsed, overrides: NamedValues): Problem {
  const { graph, source, variableNames: names } = on;
  if (!source.faulty) checkOverrides(parsed, overrides);
  // Declarations go first, because the level comes after the last variable.
  const { parameters, blocks, lower, upper, start, kinds, started } = expandDeclarations(
    on,
    parsed.statements,
    overrides,
  );
  if (names.length === 0 && !source.faulty) {
    source.report({ from: 0, to: 0 }, 'The problem has no variables. Declare them first, as in "var x, y".');
  }
  const list = new ConstraintList(on);
  let goal: Objective | undefined;
  let objective = 0;
  let inDecibels = false;
  let level: number | null = null;
  on.attempt({ from: 0, to: 0 }, () => (objective = graph.constant(0)));
  for (const statement of parsed.statements) {
    if (isDeclaration(statement)) continue;
    on.attempt(statement, () => {
      if (statement.kind === "constraint") list.addRequirement(statement);
      if (statement.kind === "inner") list.addInnerProblem(statement);
      if (statement.kind !== "objective") return;
      if (goal !== undefined)
        throw new Refusal(
          statement,
          `There is already an objective, on line ${goal.line}. Keep one, or add the two up.`,
        );
      goal = statement;
      if (statement.quantifier === null) {
        objective = on.real(expandNumber(on, statement.value, []), statement.value, "an objective");
        list.noteLevels(objective, SINGLE_POINT);
        return;
      }
      level = names.push(LEVEL_NAME) - 1;
      lower.push(-Infinity);
      upper.push(Infinity);
      start.push(0);
      objective = graph.variable(level);
      inDecibels = list.addWorstCase(statement, objective);
    });
  }
  const problem: Problem = {
    graph,
    parameters,
    blocks,
    names,
    lower: new Float64Array(lower),
    upper: new Float64Array(upper),
    start: new Float64Array(start),
    kinds,
    sense: goal?.sense ?? "minimize",
    objective,
    feasibilityOnly: goal === undefined || undefined,
    level,
    constraints: list.constraints,
    rootLimits: list.rootLimits,
    fits: on.fits,
    options: on.options,
    inDecibels,
  };
  if (list.floors.length === 0 || source.faulty) return problem;
  const floors = on.long ? inFirstRow(on.long, list.floors) : list.floors;
  return { ...problem, start: audibleStart(problem, floors, (variable) => started.has(variable)) };
}
