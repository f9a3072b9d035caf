/** The entry of `solve.cjs`: the command `solve` and the solver, with nothing else to load. */
import { inPlace } from "../../jobs/in-place.ts";
import { solve } from "./commands/solve.ts";
import { runProgram } from "./program.ts";
import { declareSolve } from "./solve-flags.ts";

/** For the rehearsal, which takes more paths of the solver than one command can. */
export { answer } from "../../jobs/solving.ts";

void runProgram([(program, bind) => declareSolve(program).action(bind(async () => solve))], inPlace());
