export { formatError, InputError, type LocatedError } from "./errors.ts";
export { checkProblem, readExpressions, readProblem } from "./read.ts";
export { decodeText } from "./text/decode.ts";
export { readNumber, readValue } from "./values.ts";
