/** The runs that a result invites, each as its own request with a few settings changed. */
import type { RunRequest } from "../../main/api/contract.ts";
import { OPTIONS } from "../../solver/model/options.ts";
import type { Result } from "../../solver/result.ts";
import { isSearchRequired, isSearchWanted } from "../../solver/views/report/search.ts";

const MORE_TIME = 10;

/** A search to the end, where the result is a local one. */
export function searchGlobally(request: RunRequest, result: Result): RunRequest | null {
  if (!isSearchWanted(result)) return null;
  const method = result.method === "exchange" ? "exchange" : "auto";
  // The same method from the same start passes the same answer. Any other must be given it.
  const isRetraced = method === result.method && result.options.starts === 1;
  const start = isRetraced ? request.start : result.variables;
  return { ...request, method, start, options: { ...request.options, global: true } };
}

/** The same search from its best point, with more time, where the clock ended it. */
export function searchLonger(request: RunRequest, result: Result): RunRequest | null {
  const { status, search, options, variables } = result;
  const timeLimit = Math.min(MORE_TIME * options.timeLimit, OPTIONS.timeLimit.max);
  if (status !== "limit" || !search || !isSearchRequired(result) || timeLimit === options.timeLimit) return null;
  return { ...request, start: variables, options: { ...request.options, timeLimit } };
}

/** The optimum that the user's start led to, as an answer with proofs of its own. `exchange` looks nowhere else. */
export function stayLocal(request: RunRequest, { fromStart }: Result): RunRequest | null {
  if (!fromStart) return null;
  const options = { ...request.options, global: false, starts: 1 };
  return { ...request, method: "exchange", start: fromStart.variables, options };
}
