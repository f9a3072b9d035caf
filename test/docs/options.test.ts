import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAGE, withOptionsTable } from "../../scripts/options-table.ts";

test("the documented options are the declared ones (run scripts/options-table.ts to update them)", async () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page).toBe(await withOptionsTable(page));
});
