import { readExactly } from "../../language/read.ts";
import { overviewOf, picturesOf } from "./constraints.ts";
import { plotExpressions } from "./expressions.ts";
import { figuresOf } from "./figures/figures.ts";
import { vectorOf } from "./point.ts";
import { inManyDigits } from "./precise.ts";
import { regionOf } from "./region.ts";
import { problemNear, problemOf } from "./subject.ts";
import { suggestionsOf } from "./suggestions.ts";
import type { InspectAnswer, InspectRequest } from "./types.ts";
import { inView } from "./window.ts";

function answer(request: InspectRequest): InspectAnswer {
  if (request.kind === "figures") return figuresOf(request);
  const problem = request.kind === "suggestions" ? problemOf(request) : problemNear(request);
  switch (request.kind) {
    case "overview":
      return overviewOf(problem, request);
    case "constraints":
      return "workingDigits" in request.at
        ? inManyDigits(
            readExactly(request.text, request.parameters, { files: request.files }),
            request,
            picturesOf(problem, request),
          )
        : picturesOf(problem, request);
    case "suggestions":
      return suggestionsOf(inView(problem, problem.start), request);
    case "expressions":
      return plotExpressions(inView(problem, vectorOf(problem, request.at), request.landmarks), request);
    case "region":
      return regionOf(problem, request);
  }
}

/**
 * The data of a picture. It may take a second, so it belongs in a worker.
 * Throws an InputError for a bad text, and a SettingError for a request that does not fit the problem.
 */
export function inspect<Request extends InspectRequest>(request: Request): InspectAnswer<Request> {
  return answer(request) as InspectAnswer<Request>;
}
