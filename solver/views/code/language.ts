/** What the writers of the languages share: their description, and the printing of terms and routines. */
import type { OperatorName } from "../../expression/operators/index.ts";
import { Scope } from "./names.ts";
import { termsOf, type Helper, type Program, type Routine, type Table, type Term } from "./program.ts";

/** A routine with every name and term in the language's spelling. */
export interface SpelledRoutine {
  readonly name: string;
  readonly comment: readonly string[];
  readonly parameters: readonly { readonly name: string; readonly isUsed: boolean; readonly isComplex: boolean }[];
  readonly body: readonly { name: string; value: string; isFirst: boolean; isReassigned: boolean }[];
  readonly results: readonly string[];
  readonly role: Routine["role"];
}

export interface SpelledTable extends Omit<Table, "name"> {
  readonly name: string;
}

/** A file's parts, for a language to lay out. All comments are single lines of harmless text. */
export interface Parts {
  readonly name: string;
  readonly header: readonly string[];
  readonly isSingle: boolean;
  readonly tables: readonly SpelledTable[];
  readonly routines: readonly SpelledRoutine[];
  /** The helpers and the operators that the routines use. */
  readonly needs: ReadonlySet<Helper | OperatorName | "integral">;
}

export interface Language {
  readonly title: string;
  readonly hasSingle: boolean;
  readonly reserved: readonly string[];
  readonly spell?: { readonly table: (name: string) => string; readonly other: (name: string) => string };
  /** The spelling of an operator as a function; undefined where the language has none. */
  readonly call: (operator: OperatorName, args: readonly string[], isSingle: boolean) => string | undefined;
  readonly number: (value: number, isSingle: boolean) => string;
  readonly entry: (table: string, position: number) => string;
  /** The arguments by which a helper gets a table. */
  readonly pass: (table: string, length: number) => string;
  /** A call of `integrate`. The ends are as `pass` gives them. */
  readonly integral: (integrand: string, ends: string, args: string, isSingle: boolean) => string;
  readonly complex: (re: string, im: string) => string;
  readonly part: (name: string, part: "re" | "im", isSingle: boolean) => string;
  readonly choice: (condition: string, yes: string, no: string) => string;
  /** What `*` and `/` are preceded by. */
  readonly byElement?: string;
  readonly file: (parts: Parts) => string;
}

const INFIX: Partial<Record<OperatorName, readonly [sign: string, rank: number]>> = {
  add: ["+", 1],
  subtract: ["-", 1],
  multiply: ["*", 2],
  divide: ["/", 2],
};
const HELPER_NAMES = ["clenshaw", "cosine_sum", "sine_sum", "de_boor", "sinc", "integrate", "lobatto"];
const RANKS = { choice: 0, sign: 3, atom: 4 };

export const has = (language: Language, operator: OperatorName): boolean =>
  operator in INFIX ||
  operator === "negate" ||
  operator === "select" ||
  language.call(operator, [], false) !== undefined;

/** Brackets keep the order of operations exactly, since that decides the rounding. */
function print(language: Language, scope: Scope, isSingle: boolean, root: Term): string {
  const within = (term: Term, least: number): string => {
    const [text, rank] = ranked(term);
    return rank < least ? `(${text})` : text;
  };
  const list = (terms: readonly Term[]): string[] => terms.map((term) => within(term, 0));
  const ranked = (term: Term): [string, number] => {
    if (term.kind === "number")
      return [language.number(term.value, isSingle), term.value < 0 ? RANKS.sign : RANKS.atom];
    if (term.kind === "local") return [scope.of(term.name), RANKS.atom];
    if (term.kind === "entry") {
      const name = scope.of(term.table.name);
      return [term.table.isScalar ? name : language.entry(name, term.position), RANKS.atom];
    }
    if (term.kind === "use") {
      const args = term.routine.parameters.flatMap(({ of }, k) => {
        if (of === undefined) return within(term.args[k], 0);
        return of.part === "re" ? language.complex(within(term.args[k], 1), within(term.args[k + 1], 2)) : [];
      });
      return [`${scope.of(term.routine.name)}(${args.join(", ")})`, RANKS.atom];
    }
    if (term.kind === "integral") {
      const ends = language.pass(scope.of(term.ends.name), term.ends.values.length);
      return [language.integral(scope.of(term.integrand.name), ends, list(term.args).join(", "), isSingle), RANKS.atom];
    }
    if (term.kind === "helper") {
      const tables = term.tables.map(({ name, values }) => language.pass(scope.of(name), values.length));
      return [`${term.helper}(${[...tables, ...list(term.args)].join(", ")})`, RANKS.atom];
    }
    const [{ operator }, [a, b, c]] = [term, term.args];
    if (operator === "negate") return [`-${within(a, RANKS.atom)}`, RANKS.sign];
    if (operator === "select") {
      const isComparison = a.kind === "operator" && a.operator === "subtract";
      const sides = isComparison ? a.args.map((side) => within(side, 1)) : [within(a, 1), language.number(0, isSingle)];
      return [language.choice(sides.join(" > "), within(b, 1), within(c, 1)), RANKS.choice];
    }
    const [sign, rank] = INFIX[operator] ?? [];
    if (rank === undefined) return [language.call(operator, list(term.args), isSingle) ?? "", RANKS.atom];
    return [`${within(a, rank)} ${rank > 1 ? (language.byElement ?? "") : ""}${sign} ${within(b, rank + 1)}`, rank];
  };
  return within(root, 0);
}

function spellRoutine(language: Language, outer: Scope, isSingle: boolean, routine: Routine): SpelledRoutine {
  const { name, comment, parameters, body, results, role } = routine;
  const wholes = [...new Set(parameters.map((parameter) => parameter.of?.whole ?? parameter))];
  const scope = new Scope([], outer);
  for (const local of [...wholes, ...parameters, ...body.map((assignment) => assignment.name)])
    scope.declare(local, language.spell?.other);
  const used = new Set(termsOf(routine).map((term) => (term.kind === "local" ? term.name : null)));
  const parts = parameters.flatMap((part) => (part.of && used.has(part) ? { ...part.of, name: part } : []));
  const [first, last] = [
    new Map(body.map((each, k) => [each.name, k] as const).reverse()),
    new Map(body.map((each, k) => [each.name, k])),
  ];
  return {
    name: scope.of(name),
    comment,
    parameters: wholes.map((whole) => ({
      name: scope.of(whole),
      isUsed: used.has(whole) || parts.some((part) => part.whole === whole),
      isComplex: !parameters.includes(whole),
    })),
    body: [
      ...parts.map((each) => ({
        name: scope.of(each.name),
        value: language.part(scope.of(each.whole), each.part, isSingle),
        isFirst: true,
        isReassigned: false,
      })),
      ...body.map((each, k) => ({
        name: scope.of(each.name),
        value: print(language, scope, isSingle, each.value),
        isFirst: first.get(each.name) === k,
        isReassigned: first.get(each.name) !== last.get(each.name),
      })),
    ],
    results: results.map((result) => print(language, scope, isSingle, result)),
    role,
  };
}

/** Control characters could end a comment, and those that steer the direction of text could disguise the code. */
export const harmless = (text: string): string =>
  text
    .replace(/\t/g, " ")
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, "\uFFFD")
    .trimEnd();

export function spell(
  language: Language,
  program: Program,
  name: string,
  header: (renamings: string[]) => string[],
): Parts {
  const isSingle = program.precision === "single";
  const scope = new Scope([...language.reserved, ...HELPER_NAMES, name]);
  for (const isUsers of [true, false]) {
    for (const table of program.tables)
      if (table.name.isUsers === isUsers) scope.declare(table.name, language.spell?.table);
    for (const routine of program.routines)
      if (routine.name.isUsers === isUsers) scope.declare(routine.name, language.spell?.other);
  }
  const terms = program.routines.flatMap(termsOf);
  return {
    name,
    header: header(scope.renamings).map(harmless),
    isSingle,
    tables: program.tables.map((table) => ({
      ...table,
      name: scope.of(table.name),
      comment: table.comment.map(harmless),
    })),
    routines: program.routines.map((routine) => spellRoutine(language, scope, isSingle, routine)),
    needs: new Set(
      terms.flatMap((term) =>
        term.kind === "helper"
          ? term.helper
          : term.kind === "operator"
            ? term.operator
            : term.kind === "integral"
              ? term.kind
              : [],
      ),
    ),
  };
}

/** Looks an operator up in a list of words, each a name or `operator:name`. */
export function namesOf(words: string): (operator: OperatorName) => string | undefined {
  const names = new Map(words.split(/\s+/).map((word) => [word.split(":")[0], word.split(":").at(-1)]));
  return (operator) => names.get(operator);
}

export const commented = (mark: string, lines: readonly string[]): string[] =>
  lines.map((line) => `${mark} ${line}`.trimEnd());

/** Blocks of lines, with blank lines between them. */
export const joinBlocks = (blocks: readonly (readonly string[] | string)[], gap = "\n\n"): string =>
  `${blocks
    .map((block) => (typeof block === "string" ? block : block.join("\n")))
    .filter((block) => block !== "")
    .join(gap)}\n`;
