import { ASSURANCE_LABELS } from "../solver/views/report/certificate.ts";
import type { Connection } from "./connection.ts";
import { isDamage } from "./errors.ts";
import type { RunFilter, RunQuery, RunSort, RunSummary } from "./records.ts";
import { COLUMNS, REVISION, type RunRow, SELECTED, toSummary } from "./run-rows.ts";
import { fold, searchWords } from "./texts.ts";

const NEWEST_FIRST: RunSort = { key: "startedAt", descending: true };
const TEXT_KEYS: readonly RunSort["key"][] = ["problem", "name", "note"];

/** `assuranceOf`, for a row. */
const ASSURANCE = `CASE
  WHEN certificate IS NULL THEN NULL
  WHEN status = 'solved' THEN iif(certificate = 'proved', 'optimal', 'local')
  WHEN status IN ('infeasible', 'unbounded') THEN iif(certificate = 'proved', status, 'unproved') END`;

const SORTED = { ...COLUMNS, assurance: ASSURANCE };

type Condition = readonly [sql: string, ...values: (string | number)[]];

function among(column: string, values: readonly string[] = []): Condition[] {
  return values.length === 0 ? [] : [[`${column} IN (SELECT value FROM json_each(?))`, JSON.stringify(values)]];
}

function given(sql: string, value: string | number | undefined): Condition[] {
  return value === undefined || value === "" ? [] : [[sql, value]];
}

const SETTING = /([\p{L}\d_.]+) ?= ?([^\s=,]+),?/gu;
const NAMED_REVISION = /\brevision (\d{1,9})\b,?/g;

/** Each word counts by itself, but for what the history shows as one: `c = 2`, however it is spaced, and `revision 2`. */
function searching(search: string): Condition[] {
  const text = fold(search);
  const inWords = "instr(search_text, ?)";
  return [
    ...Array.from(text.matchAll(SETTING), ([, name, value]): Condition => [
      `(${inWords} OR ${inWords})`,
      `${name} = ${value}`,
      `${name}=${value}`,
    ]),
    ...Array.from(text.matchAll(NAMED_REVISION), ([, number]): Condition => [
      `(${inWords} OR ${REVISION} = ?)`,
      `revision ${number}`,
      Number(number),
    ]),
    ...searchWords(text.replace(SETTING, " ").replace(NAMED_REVISION, " ")).map(holding),
  ];
}

/** A word may stand in any column of words, or begin the objective or the id. */
function holding(word: string): Condition {
  const assurances = Object.entries(ASSURANCE_LABELS).filter(([, label]) => fold(label).includes(word));
  const places: Condition[] = [
    ...["search_text", "method", "status", "verdict"].map((column): Condition => [`instr(${column}, ?)`, word]),
    ...among(
      ASSURANCE,
      assurances.map(([assurance]) => assurance),
    ),
    ...objectiveLike(word),
    // A word of one to three letters would start the ids of many runs by chance.
    [word.length > 3 ? "instr(id, ?) = 1" : "id = ?", word],
  ];
  return [`(${places.map(([sql]) => sql).join(" OR ")})`, ...places.flatMap(([, ...values]) => values)];
}

/** The objectives that, cut or rounded, give a decimal number. A whole number is more likely part of a name. */
function objectiveLike(word: string): Condition[] {
  const [, sign, size, decimals, exponent = "0"] = /^(-?)(\d+\.(\d+)(?:e([-+]?\d{1,3}))?)$/.exec(word) ?? [];
  if (size === undefined) return [];
  const unit = 10 ** (Number(exponent) - decimals.length);
  return [[`${sign}objective >= ? AND ${sign}objective < ?`, Number(size) - unit / 2, Number(size) + unit]];
}

function conditionsOf(filter: RunFilter): Condition[] {
  return [
    ...among("problem", filter.problems),
    ...among("method", filter.methods),
    ...among("status", filter.statuses),
    ...among("verdict", filter.verdicts),
    ...among(ASSURANCE, filter.assurances),
    ...given("problem_id = ?", filter.problemId),
    ...given("sweep_id = ?", filter.sweepId),
    ...given("starred = ?", filter.starred === undefined ? undefined : Number(filter.starred)),
    ...given("started_at >= ?", filter.since),
    ...given("started_at < ?", filter.until),
    ...(filter.tags ?? []).map(
      // The test of the text is quick, and spares most rows the exact one.
      (tag): Condition => ["instr(tags, ?) AND ? IN (SELECT value FROM json_each(tags))", JSON.stringify(tag), tag],
    ),
    ...searching(filter.search ?? ""),
  ];
}

/** Where an index would be followed to every row, the plus sign makes SQLite read the table in order instead. */
function selection(filter: RunFilter, byIndex: boolean): { where: string; values: (string | number)[] } {
  const conditions = conditionsOf(filter);
  const deleted = byIndex ? "deleted_at IS NULL" : "+deleted_at IS NULL";
  return {
    where: [deleted, ...conditions.map(([sql]) => sql)].join(" AND "),
    values: conditions.flatMap(([, ...values]) => values),
  };
}

function ordering({ key, descending }: RunSort): string {
  const direction = descending ? "DESC" : "ASC";
  if (key === "startedAt") return `started_at ${direction}, serial ${direction}`;
  const blank = key === "tags" ? "'[]'" : "''";
  const value =
    key === "tags" || TEXT_KEYS.includes(key) ? `nullif(${SORTED[key]}, ${blank}) COLLATE NOCASE` : SORTED[key];
  return `${value} ${direction} NULLS LAST, serial DESC`;
}

/** Runs, many at a time. */
export class History {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  count(filter: RunFilter = {}): number {
    const { where, values } = selection(filter, conditionsOf(filter).length === 0);
    return this.#db.number(`SELECT count(*) FROM runs WHERE ${where}`, ...values);
  }

  /** Sorts the serial numbers alone, and then fetches the rows of the one page. A damaged one is passed over. */
  page(query: RunQuery): RunSummary[] {
    return this.#select<number>("serial", query).flatMap((serial) => {
      try {
        return this.#db.all<RunRow>(`SELECT ${SELECTED} FROM runs WHERE serial = ?`, serial).map(toSummary);
      } catch (error) {
        if (isDamage(error)) return [];
        throw error;
      }
    });
  }

  ids(query: RunQuery): string[] {
    return this.#select<string>("id", query);
  }

  facets(): { problems: string[]; tags: string[] } {
    return {
      problems: this.#db.column<string>(
        "SELECT DISTINCT problem FROM runs INDEXED BY runs_by_problem WHERE deleted_at IS NULL ORDER BY problem COLLATE NOCASE",
      ),
      tags: this.#db.column<string>(
        `SELECT DISTINCT value FROM (SELECT DISTINCT tags FROM runs INDEXED BY runs_by_tags WHERE deleted_at IS NULL AND tags <> '[]' AND json_valid(tags)), json_each(tags)
         ORDER BY value COLLATE NOCASE`,
      ),
    };
  }

  #select<Value>(column: string, { filter = {}, sort = NEWEST_FIRST, offset = 0, limit = -1 }: RunQuery): Value[] {
    const { where, values } = selection(filter, sort.key === "startedAt" && !filter.sweepId);
    const sql = `SELECT ${column} FROM runs WHERE ${where} ORDER BY ${ordering(sort)} LIMIT ? OFFSET ?`;
    return this.#db.column<Value>(sql, ...values, limit, offset);
  }
}
