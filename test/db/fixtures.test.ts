/** Every format that was ever released must still open. scripts/make-fixtures.ts adds the fixtures of a new one. */
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MIGRATIONS } from "../../db/migrations.ts";
import { openTestApp, temporaryFolder } from "../main/support.ts";

describe.each(MIGRATIONS.map((_, index) => index + 1))("the history of version %i", (version) => {
  const fixture = (name: string) => join(import.meta.dirname, "../fixtures", `history-${version}`, name);

  async function expectWhole({ call, send, ended }: ReturnType<typeof openTestApp>) {
    const { problems, sweeps, runs } = JSON.parse(readFileSync(fixture("contents.json"), "utf8"));
    for (const problem of problems) {
      expect({
        ...(await call("problems.get", problem)),
        revisions: await call("problems.revisions", problem),
      }).toMatchObject(problem);
    }
    for (const sweep of sweeps) expect(await call("sweeps.get", sweep)).toMatchObject(sweep);
    expect((await call("runs.list")).total).toBe(runs.length);
    for (const run of runs) {
      // An import words the settings anew, against the defaults of the day.
      expect(await call("runs.get", { id: run.id })).toMatchObject({ ...run, settingList: expect.any(Array) });
    }
    const found = async (search: string) => (await call("runs.list", { filter: { search } })).runs;
    expect(await found("übung starts=3")).toMatchObject([{ settingList: expect.arrayContaining(["strict = true"]) }]);
    expect(await found("ρ lines")).toMatchObject([{ settingList: expect.arrayContaining(["c = 2", "start x1 = 0"]) }]);

    const starred = runs.find((run: { starred: boolean }) => run.starred);
    expect((await send("export", JSON.stringify({ format: "pdf", runIds: [starred.id] }))).status).toBe(200);
    expect((await ended((await call("runs.repeat", { id: starred.id })).id)).objective).toBeCloseTo(4, 6);
  }

  test("opens whole as a database", async () => {
    const dataFolder = temporaryFolder();
    copyFileSync(fixture("forall.db"), join(dataFolder, "forall.db"));
    await expectWhole(openTestApp({ dataFolder }));
  });

  test("opens whole as an archive", async () => {
    const app = openTestApp();
    await app.send("import", readFileSync(fixture("history.forall")));
    await expectWhole(app);
  });
});
