import { expect, test } from "./fixture.ts";
import { button, editor, newProblem, result, solve } from "./steps.ts";

test("a file is attached by button or by drop, previewed, and solved with", async ({ page }) => {
  await newProblem(page, 'data D = csv("tank.csv")\nvar a, b\nminimize norm(a + b*D.time - D["level (mm)"])\nb <= 9');
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Attach tank.csv").click()]);
  const buffer = Buffer.from("Tank 3\n\ntime;level (mm);by\n0;1,5;Ann\n1;2,5;Bo\n2;6,5;Bo\n");
  await chooser.setFiles({ name: "export.csv", buffer, mimeType: "text/csv" });
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText(
    "3 rows of 3 columns from line 4 on, separated by semicolons, with decimal commas.",
  );
  await expect(dialog.getByRole("columnheader")).toHaveText(["D.time", 'D["level (mm)"]', "D.by"]);
  await button(page, "Done").click();
  await expect(await solve(page)).toContainText(/minimum\s*1\.22474/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["time,level (mm)\n0,0\n1,10\n"], "tank.csv"));
    return transfer;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(dialog).toContainText("2 rows");
  await button(page, "Done").click();
  await expect(result(page)).toContainText("earlier data");
  await page.reload();
  await expect(await solve(page)).toContainText(/minimum\s*0\.7071/);
});
