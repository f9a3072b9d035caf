import { expect, test } from "./fixture.ts";
import { button, EXAMPLE_4_5, expectText, newProblem, result, setText, solve } from "./steps.ts";

const objective = async (page) => Number(await result(page).locator(".objective").textContent());
const expectObjective = (page, value: number) => expect.poll(() => objective(page)).toBeCloseTo(value, 5);

test("a slider solves as it moves, and only a kept result enters the history", async ({ app, page }) => {
  const slider = page.getByRole("slider", { name: "c", exact: true });
  await newProblem(page, EXAMPLE_4_5);
  await solve(page);
  const [first] = app.runs();

  const preview = page.waitForRequest("**/api/previews.solve");
  await slider.press("ArrowRight");
  await expectObjective(page, 3.02);
  expect((await preview).postDataJSON().warmStart).toEqual(first.variables);
  await button(page, "Discard").click();
  await expectObjective(page, 3);
  await expect(page.getByLabel("Value of c")).toHaveValue("1.5");

  const redrawn = page.waitForResponse(async (response) => {
    const answer = response.url().endsWith("/previews.solve") && (await response.json());
    return answer?.result?.parameters.c === 3 && answer.pictures[0].answer[0].curves.length === 1;
  });
  const box = (await slider.boundingBox())!;
  await slider.hover();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width + 20, box.y, { steps: 40 });
  await page.mouse.up();
  await expectObjective(page, 6);
  await redrawn;
  await app.expectAccessible();
  expect(app.runs()).toHaveLength(1);

  await button(page, "Keep").click();
  await expect(button(page, "Repeat")).toBeVisible();
  expect(app.runs().map((run) => run.objective)).toEqual([expect.closeTo(6, 5), first.objective]);

  await button(page, "Write into the text").click();
  await expectText(page, EXAMPLE_4_5.replace("1.5", "3"));
  await expect(button(page, "Write into the text")).toBeHidden();
});

test("values and ranges are typed with care, counts stay whole, and the text has the last word", async ({ page }) => {
  const type = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const text =
    "param n = 2\nparam top = 1\nparam half = top/2\nvar x[1:n]\nminimize sum(x[k], k = 1:n)\nx[k] >= y for k = 1:n, y in [half, top]";
  const fault = page.getByRole("region", { name: "Parameters" }).getByRole("alert");
  await newProblem(page, text);
  await page.getByRole("slider", { name: "n", exact: true }).press("ArrowRight");
  await expectObjective(page, 3);
  await expect(page.getByRole("region", { name: "Parameters" }).getByRole("slider")).toHaveCount(2);

  await type("Value of n", "2.5");
  await expect(fault).toContainText("whole number");
  await type("Value of n", "4");
  await type("Value of top", "0,5");
  await expect(fault).toContainText("0.5");
  await type("Value of top", "2*pi");
  await expectObjective(page, 8 * Math.PI);
  await type("Greatest top", "5");
  await expectObjective(page, 20);

  await setText(page, text.replace("top = 1", "top = 7"));
  await solve(page);
  await expect(page.getByLabel("Value of top")).toHaveValue("7");
  await expectObjective(page, 28);
  await button(page, "Reset").click();
  await expectObjective(page, 14);
});

test("an answer and its quick pictures reach the screen in one frame, and the last of a drag stays", async ({
  page,
}) => {
  await newProblem(page, "param top = 1\nvar x\nminimize x\nx >= y^2 for y in [0, top]");
  await solve(page);
  const chart = result(page).locator("canvas");
  const slider = page.getByRole("slider", { name: "top", exact: true });
  await chart.waitFor();
  const framesOfDrag = () =>
    slider.evaluate(async (input: HTMLInputElement) => {
      const look = () => [
        document.querySelector(".objective")!.textContent,
        document.querySelector("canvas")!.toDataURL(),
      ];
      const changes: boolean[][] = [];
      for (let before = look(); changes.length < 5;) {
        input.valueAsNumber = 20 + ((input.valueAsNumber + 1) % 150);
        input.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise(requestAnimationFrame);
        const now = look();
        if (String(now) !== String(before)) changes.push(now.map((part, k) => part !== before[k]));
        before = now;
      }
      return changes.flat();
    });
  // On a busy machine a picture may count as slow for a while.
  await expect.poll(framesOfDrag).not.toContain(false);

  const top = Number(await page.getByLabel("Value of top").inputValue());
  await expectObjective(page, top ** 2);
  await chart.press("n");
  await expect(result(page).locator("[data-readout]")).toContainText(`y = ${top}`);
});
