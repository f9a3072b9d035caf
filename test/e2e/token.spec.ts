import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "./fixture.ts";

test("another local server learns nothing of the token, and a reload or a second tab still works", async ({
  app,
  page,
}) => {
  const { origin, searchParams } = new URL(app.server.url);
  expect(page.url()).not.toContain("token");
  const other = createServer((request, response) => response.end(JSON.stringify(request.headers)));
  await once(other.listen(0, "127.0.0.1"), "listening");
  const tab = await page.context().newPage();
  try {
    const received = await (await tab.goto(`http://127.0.0.1:${(other.address() as AddressInfo).port}/`))!.text();
    expect(received).toContain("user-agent");
    expect(received).not.toContain(searchParams.get("token"));
  } finally {
    other.close();
  }
  for (const [shown, load] of [
    [tab, () => tab.goto(origin)],
    [page, () => page.reload()],
  ] as const) {
    const [answer] = await Promise.all([shown.waitForResponse(/api\/problems\.list/), load()]);
    expect(answer.status()).toBe(200);
  }
  await tab.close();
});

test("a browser without the token is told what to open, and sees no data", async ({ app, browser }) => {
  const page = await browser.newPage();
  await page.goto(new URL(app.server.url).origin);
  await expect(page.getByText("Open the whole address").first()).toBeVisible();
  await page.close();
});
