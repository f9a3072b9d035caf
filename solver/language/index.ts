export { formatError, InputError, type LocatedError } from "./errors.ts";
export { outlineProblem, type Outline, type OutlinedName, type ScalarParameter } from "./present/outline.ts";
export { printProblem } from "./present/print.ts";
export { typesetProblem, type TypesetRow } from "./present/typeset.ts";
export { checkProblem, readExpressions, readProblem } from "./read.ts";
export { decodeText } from "./text/decode.ts";
export { readNumber, readValue } from "./values.ts";
