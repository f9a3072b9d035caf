import { callApi, PRODUCT, storeRun } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { button } from "./steps.ts";

const count = async (page) => (await callApi(page, "runs.list", {})).total;

test("a double click or a held key deletes one thing, and the bin restores all kinds", async ({ app, page }) => {
  const listed = page.getByRole("complementary", { name: "Library" }).getByRole("listitem");
  const hold = async (key: string) => {
    for (let repeat = 0; repeat < 4; repeat++) {
      await page.keyboard.down(key);
      await page.waitForTimeout(100);
    }
    await page.keyboard.up(key);
  };
  for (const name of "ABCDE") await callApi(page, "problems.create", { name, text: PRODUCT });
  for (const name of "xyz") await storeRun(page, name, { text: PRODUCT });
  await page.reload();
  await listed.first().hover();
  await button(page, "Delete").hover();
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await expect(button(page, "E")).toBeHidden();
    await page.waitForTimeout(100);
  }
  await button(page, "C").focus();
  await hold("Delete");
  await expect(listed).toHaveText(["D", "B", "A"]);

  await app.show("History");
  await page.getByRole("link", { name: "z", exact: true }).focus();
  await hold("Delete");
  await expect.poll(() => count(page)).toBe(2);
  const { id } = await callApi(page, "sweeps.start", { name: "S", problems: [{ name: "s", text: PRODUCT }], vary: [] });
  await expect.poll(() => callApi(page, "sweeps.get", { id })).toMatchObject({ state: "finished" });
  await callApi(page, "sweeps.delete", { id });

  await app.restart();
  await button(page, "Bin").click();
  const entries = page.getByRole("dialog").getByRole("listitem");
  await expect(entries).toHaveText([/S\s*Sweep with 1 run.*30 days left/, /z\s*1 run/, /C\s*Problem/, /E\s*Problem/]);
  await app.expectAccessible();
  for (let left = 4; left > 0; left--) {
    await expect(entries).toHaveCount(left);
    await button(entries.first(), "Restore").click();
  }
  await expect(page.getByText("The bin is empty")).toBeVisible();
  await expect(listed).toHaveCount(5);
  expect(await count(page)).toBe(4);
});

test("Delete spares the selected runs that the filter has since hidden", async ({ app, page }) => {
  const ids: string[] = [];
  for (const name of "xyz") ids.push(await storeRun(page, name, { text: PRODUCT }));
  await callApi(page, "runs.annotate", { ids, starred: true });
  await app.show("History");
  await button(page, "Starred only").click();
  await expect(page.getByText("3 runs found")).toBeVisible();
  await page.getByLabel("Select this page").check();
  await callApi(page, "runs.annotate", { ids: ids.slice(1), starred: false });
  await expect(page.getByText("1 run found")).toBeVisible();
  await button(page, "Delete").click();
  await expect(page.getByText("Deleted 1 run.")).toBeVisible();
  expect(await count(page)).toBe(2);
});
