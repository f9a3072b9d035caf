/** Reads what a picture is of. The last text is kept, since every zoom and every other picture asks for it again. */
import { Reduced } from "../../drive/rows/reduced.ts";
import type { ReadingContext } from "../../language/expand/expansion.ts";
import { readProblem, readSound, type Reading } from "../../language/read.ts";
import type { Problem } from "../../model/problem.ts";
import { vectorOf } from "./point.ts";
import type { Subject } from "./types.ts";

type Text = Omit<Subject, "at">;

/** Drawing adds to a graph. It is read afresh once it has grown by half, and by this many nodes. */
const SPARE_NODES = 5000;

/** Remembers one value. Files are known again only by their hashes. */
function lastOf<Value>(
  make: (subject: Text) => Value,
  keyOf: (subject: Text) => unknown,
  sizeOf: (value: Value) => number,
): (subject: Text) => Value {
  let last: { readonly key: string; readonly value: Value; readonly size: number } | null = null;
  return (subject) => {
    const key = subject.files && !subject.data ? null : JSON.stringify([keyOf(subject), subject.data]);
    if (last?.key === key && sizeOf(last.value) < 1.5 * last.size + SPARE_NODES) return last.value;
    last = null;
    const value = make(subject);
    if (key !== null) last = { key, value, size: sizeOf(value) };
    return value;
  };
}

const textOf = ({ text, parameters }: Text): unknown => [text, parameters];

/** The files, with a place to keep them once they are parsed. */
export const contextOf = lastOf(
  ({ files }): ReadingContext => ({ files, opened: new Map() }),
  () => null,
  () => 0,
);

/** The statements, with the means to expand them again. */
export const readingOf = lastOf(
  (subject): Reading => readSound(subject.text, subject.parameters, contextOf(subject)),
  textOf,
  ({ problem }) => problem.graph.size,
);

export const problemOf = lastOf(
  (subject): Problem => readProblem(subject.text, subject.parameters, contextOf(subject)),
  textOf,
  ({ graph }) => graph.size,
);

let near: { readonly stated: Problem; readonly key: string; readonly problem: Problem } | null = null;

/** The problem, in which a sum or maximum over long data has its value at the subject's point, and its shape near there. */
export function problemNear(subject: Subject): Problem {
  const stated = problemOf(subject);
  if (!stated.rows?.reductions.size) return stated;
  const x = vectorOf(stated, subject.at);
  const key = x.join();
  if (near?.stated !== stated || near.key !== key)
    near = { stated, key, problem: new Reduced(stated, stated.rows, 0).near(x) };
  return near.problem;
}
