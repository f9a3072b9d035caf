import { expect, test } from "vitest";
import { searchReference, STATEMENTS } from "../../../renderer/help/reference.ts";
import { checkProblem } from "../../../solver/language/index.ts";

const codeOf = (entries) => entries.map(([code]) => code).join("\n");

test("the statements of the reference are right", () => {
  expect(checkProblem(codeOf(Object.values(STATEMENTS).flat())).errors).toEqual([]);
  const [[, worstCase]] = searchReference("best approximation");
  const [[, pasted]] = searchReference("pasted");
  const text = `${codeOf(STATEMENTS.Declarations)}\nvar x\n${codeOf(worstCase)}\n${codeOf(pasted)}`;
  expect(checkProblem(text).errors).toEqual([]);
});

test("the search looks in code, meanings and topics", () => {
  expect(searchReference(" Derivative ")).toMatchObject([
    ["Arrays", [expect.anything()]],
    ["Functions", [["diff(E, y)", expect.any(String)]]],
  ]);
  expect(searchReference("index sets")[0][1]).toEqual(STATEMENTS["Index sets"]);
  expect(searchReference("no such thing")).toEqual([]);
});
