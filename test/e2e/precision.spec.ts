import { readFileSync } from "node:fs";
import { exportAs } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { button, choose, newProblem, solve } from "./steps.ts";

test("shows a fit's digits and its error curve, and exports it as code", async ({ page }) => {
  await newProblem(page, "option digits = 30\nvar c[0:5]\nminimize worst abs(poly(c, x) - exp(x)) for x in [0, 0.01]");
  const result = await solve(page);
  await expect(result.getByRole("region", { name: "Variables" })).toContainText(/0\.\d{26}/);
  await expect(result.getByRole("figure", { name: /the error, in many digits/ })).toBeVisible();
  await button(page, "ulp").click();
  await expect(button(page, "ulp")).toHaveAttribute("aria-pressed", "true");
  await choose(page, "Export", "Code…");
  expect(readFileSync(await exportAs(page, "Rust"), "utf8")).toContain("pub fn approximation(x: f64) -> f64");
});
