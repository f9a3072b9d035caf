/** Pictures that come with a slider's answer, so that one request brings both and one frame shows both. */
import type { Inspected } from "../../main/api/contract.ts";
import type { NamedVariables, Result } from "../../solver/result.ts";
import type { InspectRequest, Question, Subject } from "../../solver/views/inspect/types.ts";

/** A picture that takes longer would hold the numbers back. It is asked for by itself, and follows as it can. */
const QUICK_MS = 40;

const SUBJECT: readonly string[] = [
  "text",
  "parameters",
  "files",
  "data",
  "at",
  "landmarks",
] satisfies (keyof Subject)[];

/** A picture in the window: what it asks for now, and how long its last answer took. */
export interface LivePicture {
  request: InspectRequest | null;
  ms: number;
}

export const livePictures = new Set<LivePicture>();

/** A result is known by its variables, which every request about it holds. */
const brought = new WeakMap<NamedVariables, ReadonlyMap<string, Inspected>>();

/** The region follows the iterates, so no two answers are asked the same of it. */
function variablesIn(request: InspectRequest): NamedVariables | undefined {
  if (request.kind === "suggestions" || request.kind === "region") return undefined;
  return "variables" in request.at ? request.at.variables : undefined;
}

function questionIn(request: InspectRequest): Question {
  return Object.fromEntries(Object.entries(request).filter(([field]) => !SUBJECT.includes(field))) as Question;
}

/** What the quick pictures of a result ask, and so will ask of the next. */
export function questionsAbout({ variables }: Result): Question[] {
  return [...livePictures].flatMap(({ request, ms }) =>
    request && ms <= QUICK_MS && variablesIn(request) === variables ? [questionIn(request)] : [],
  );
}

export function keepPictures(
  { variables }: Result,
  questions: readonly Question[],
  pictures: readonly Inspected[],
): void {
  brought.set(variables, new Map(pictures.map((picture, k) => [JSON.stringify(questions[k]), picture])));
}

export function keptPicture(request: InspectRequest): Inspected | undefined {
  const variables = variablesIn(request);
  return variables && brought.get(variables)?.get(JSON.stringify(questionIn(request)));
}
