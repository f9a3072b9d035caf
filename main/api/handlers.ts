import { ConflictError } from "../../db/errors.ts";
import { fingerprint } from "../../solver/language/text/fingerprint.ts";
import { retagged } from "../../db/records.ts";
import manifest from "../../package.json" with { type: "json" };
import { paperSweep, readGallery } from "../workbench/gallery.ts";
import type { Workbench } from "../workbench/workbench.ts";
import type { CallName, Input, Output, SweepRequest } from "./contract.ts";

/** A handler that returns nothing answers with null. */
type Returned<Name extends CallName> = Output<Name> extends null ? unknown : Output<Name> | Promise<Output<Name>>;
export type Handlers = { readonly [Name in CallName]: (input: Input<Name>) => Returned<Name> };

/** Refuses to write over a text that the caller has not seen. */
function refuseUnseen(stored: string, wanted: string, replaces: readonly string[] | undefined): void {
  if (replaces === undefined || stored === wanted || replaces.includes(fingerprint(stored))) return;
  throw new ConflictError("It has been changed elsewhere meanwhile.");
}

/** What each call does. */
export function createHandlers(workbench: Workbench): Handlers {
  const { store, recorder, queue, previews, sweeps } = workbench;
  const { problems, history } = store;
  /** One transaction, so that no other process writes between a check and the write that it allows. */
  const together =
    <Value>(work: () => Value) =>
    (): Value =>
      store.db.transaction(work);
  const { shelf } = recorder;
  const planned = (request: Input<"sweeps.start">): SweepRequest => ({
    ...request,
    problems: request.problems.map((source) => shelf.take(source)),
  });
  return {
    "app.info": () => ({
      version: manifest.version,
      dataFolder: workbench.dataFolder,
      workers: workbench.solvers.size,
    }),
    "activity.wait": ({ after }) => workbench.activity(after),
    "preferences.get": () => store.preferences.all(),
    "preferences.set": ({ key, value }) => recorder.write(() => store.preferences.set(key, value)),
    "gallery.list": () => readGallery(workbench.resources, shelf),

    "problems.list": ({ search }) => problems.list(search),
    "problems.get": ({ id }) => problems.get(id),
    "problems.create": ({ name, text }) => recorder.write(() => problems.create(name, text)),
    "problems.rename": ({ id, name, replaces }) =>
      workbench.changeHistory(
        together(() => {
          refuseUnseen(problems.find(id).name, name, replaces);
          return problems.rename(id, name);
        }),
      ),
    "problems.saveDraft": ({ id, text, replaces }) =>
      recorder.write(
        together(() => {
          refuseUnseen(problems.find(id).text, text, replaces);
          return problems.saveDraft(id, text);
        }),
      ),
    "problems.keepText": ({ id, text }) => recorder.write(() => problems.keepText(id, text)),
    "problems.attach": ({ id, file, hash }) => {
      if (hash !== null) recorder.readData(hash);
      return recorder.write(() => problems.attach(id, file, hash));
    },
    "data.preview": ({ hash }) => workbench.readers.run("preview", { content: recorder.readData(hash) }),
    "problems.delete": ({ id }) => workbench.changeHistory(() => problems.delete(id)),
    "problems.restore": ({ id }) => workbench.changeHistory(() => problems.restore(id)),
    "problems.revisions": ({ id }) => problems.revisions(id),

    "runs.start": async (order) => ({ id: await queue.start({ ...order, request: shelf.take(order.request) }) }),
    "runs.repeat": async ({ id }) => ({ id: await queue.repeat(id) }),
    "runs.wait": ({ id }) => queue.wait(id),
    "runs.cancel": ({ id }) => queue.cancel(id),
    "runs.get": ({ id }) => recorder.get(id),
    "runs.list": ({ limit = 100, ...query }) => ({
      total: history.count(query.filter),
      runs: history.page({ ...query, limit }),
    }),
    "runs.ids": (query) => history.ids(query),
    "runs.facets": () => history.facets(),
    "runs.annotate": ({ ids, replaces, ...change }) =>
      workbench.changeHistory(({ runs }) =>
        runs.annotate(ids, (before) => {
          const field = change.note === undefined ? "name" : "note";
          refuseUnseen(before[field], change[field] ?? before[field], replaces);
          return change;
        }),
      ),
    "runs.tag": ({ ids, add, remove }) =>
      workbench.changeHistory(({ runs }) => runs.annotate(ids, ({ tags }) => ({ tags: retagged(tags, add, remove) }))),
    "runs.delete": ({ ids }) => workbench.changeHistory(({ runs }) => runs.delete(ids)),
    "runs.restore": ({ ids }) => workbench.changeHistory(({ runs }) => runs.restore(ids)),

    "previews.solve": ({ request, warmStart, questions }) => previews.solve(shelf.take(request), warmStart, questions),
    "previews.keep": ({ id, ...filing }) => workbench.keep(previews.asRun(id, filing)),
    inspect: ({ requests }) => Promise.all(requests.map((request) => workbench.inspect(request))),

    "sweeps.outline": (request) => sweeps.outline(planned(request)),
    "sweeps.start": (request) => sweeps.start(planned(request)),
    "sweeps.paper": () => sweeps.start(paperSweep(workbench.resources), "paper"),
    "sweeps.resume": ({ id }) => sweeps.resume(id),
    "sweeps.cancel": ({ id }) => sweeps.cancel(id),
    "sweeps.list": () => store.sweeps.list(),
    "sweeps.get": ({ id }) => store.sweeps.get(id),
    "sweeps.rows": ({ id, offset = 0, limit = 10_000 }) => ({
      total: history.count({ sweepId: id }),
      rows: store.sweeps.rows(id, offset, limit),
    }),
    "sweeps.rename": ({ id, name, replaces }) =>
      workbench.changeHistory(
        together(() => {
          refuseUnseen(store.sweeps.record(id).name, name, replaces);
          store.sweeps.rename(id, name);
        }),
      ),
    "sweeps.delete": ({ id }) => sweeps.cancel(id).then(() => workbench.changeHistory(() => store.sweeps.delete(id))),
    "sweeps.restore": ({ id }) => workbench.changeHistory(() => store.sweeps.restore(id)),

    "bin.list": () => store.bin.list(),
    "bin.restore": (entry) => workbench.changeHistory(({ bin }) => bin.restore(entry)),
  };
}
