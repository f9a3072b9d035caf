import { describeCertificate, stateCertificate } from "../../../../solver/views/report/certificate.ts";
import { expect, test } from "vitest";
import { suggestNextSteps } from "../../../../solver/views/report/advice.ts";
import { diagnosisFacts, diagnosisTables } from "../../../../solver/views/report/diagnosis.ts";
import { describeFindings, describeVerdict } from "../../../../solver/views/report/outcome.ts";
import { solve } from "../../../../solver/solve.ts";

const at = { constraint: 0, label: "wave", indexNames: ["y"], index: [0.25] };

test("only a proof is worded as one", () => {
  expect(describeVerdict({ verdict: "proved", worst: 0, bound: 4.001e-9, at })).toContain(
    "No constraint exceeds 4.01e-9 anywhere",
  );
  expect(describeVerdict({ verdict: "sampled", worst: -1, bound: 0.5, at })).toContain(
    "not ruled out: the proof stopped at the bound 0.5",
  );
  expect(describeVerdict({ verdict: "violated", worst: 0.1, bound: null, at })).toBe(
    "The constraint wave at y = 0.25 is violated by 0.1.",
  );
  expect(describeVerdict({ verdict: "violated", worst: null, bound: null, at })).toContain("is undefined");
});

test("a run that was stored without a certificate is called global or local as before", () => {
  expect(describeCertificate({ status: "solved", scope: "global", structure: "linear" })).toContain(
    "global optimum, since the problem is linear",
  );
  expect(describeCertificate({ status: "solved", scope: "local", structure: "nonconvex" })).toContain(
    "a better one may exist",
  );
  expect(describeCertificate({ status: "infeasible", scope: "local", structure: "nonconvex" })).toContain(
    "local finding",
  );
  expect(describeCertificate({ status: "stalled", scope: "global", structure: "convex" })).toBe("");
});

test("advice names what is at fault", () => {
  const infeasible = solve({
    text: "var x\nminimize x\nlow: y - x <= 0 for y in [0, 1]\nhigh: x*y <= 0.5 for y in [0, 1]",
  });
  expect(suggestNextSteps(infeasible)[0]).toContain("Loosen one of low, high");
  const unbounded = solve({ text: "var x\nmaximize x\ny - x <= 0 for y in [0, 1]" });
  expect(suggestNextSteps(unbounded)[0]).toContain("Bound x,");
  expect(describeFindings(unbounded)).toEqual(["Running away: x (up)."]);
});

test("a proved global optimum needs no advice, and shows its active point", () => {
  const result = solve({ text: "var x\nminimize 3*x\nfloor: y - x <= 0 for y in [0, 2]" });
  expect(suggestNextSteps(result)).toEqual([]);
  expect(
    diagnosisTables(result.diagnosis!).map(({ title, rows }) => ({ title, rows: rows.slice(0, 9) })),
  ).toMatchObject([{ title: "Active points", rows: [["floor", "y = 2", expect.any(String), "3"]] }]);
  expect(diagnosisFacts(result.diagnosis!)[1].text).toContain("EMFCQ holds");
});

test.each([
  [
    "solved",
    "minimize",
    "proved",
    0.99999999996,
    4e-11,
    "Proved optimal. The optimum lies in [0.999999999, 1] (gap 4e-11).",
  ],
  ["solved", "maximize", "partial", 1.05000000001, 0.05, /^Local optimum\. .* lies in \[1, 1\.050000001\]/],
  ["solved", "maximize", "partial", 97.0001, 95, /^Local optimum\. .* only a loose bound: .* above 97\.01\.$/],
  ["limit", "minimize", "partial", -2, null, "No feasible point has an objective below -2."],
  ["infeasible", "minimize", "proved", null, null, "Proved infeasible. No point satisfies the constraints."],
  ["unbounded", "minimize", "none", null, null, "Not proved. This is a numerical finding."],
])(
  "%s, to %s, with the certificate %s is told with its interval rounded outward",
  (status, sense, verdict, bound, gap, words) => {
    const result = { status, sense, objective: 1, structure: "nonconvex", certificate: { verdict, bound, gap } };
    expect(stateCertificate(result)).toMatch(words);
  },
);

test("an open interval around a tiny optimum is told by its own width, since its gap would look closed", () => {
  const certificate = { verdict: "partial", bound: 3e-9, gap: 1e-7 };
  const open = { status: "solved", sense: "minimize", objective: 4e-9, structure: "linear", certificate };
  expect(describeCertificate(open)).toContain("(25% wide)");
  expect(
    describeCertificate({ ...open, objective: 4, certificate: { ...certificate, bound: 3.8, gap: 0.05 } }),
  ).toContain("(gap 0.05)");
});
