import { expect, test, vi } from "vitest";
import { Bridge } from "../../../main/shells/electron/bridge.ts";

function bridgeTo(serve: (request: Request) => Promise<Response>) {
  const near: Bridge = new Bridge((message) => setImmediate(() => far.receive(structuredClone(message))));
  const far = new Bridge((message) => setImmediate(() => near.receive(structuredClone(message))), serve);
  return near;
}

const post = (body: BodyInit) => new Request("forall://app/api", { method: "POST", body, headers: { a: "b" } });

test("requests that cross together get their own answers", async () => {
  const bridge = bridgeTo(
    async (request) => new Response(await request.text(), { status: 201, headers: request.headers }),
  );
  const texts = ["one", "", "θ".repeat(1e6)];
  const answers = await Promise.all(texts.map((text) => bridge.fetch(post(text))));
  expect(await Promise.all(answers.map((answer) => answer.text()))).toEqual(texts);
  expect([answers[0].status, answers[0].headers.get("a")]).toEqual([201, "b"]);
});

test("an endless body is made only as it is read, and stops when the reader does", async () => {
  const source = { pull: vi.fn((controller) => controller.enqueue(new Uint8Array(9))), cancel: vi.fn() };
  const reader = (
    await bridgeTo(async () => new Response(new ReadableStream(source))).fetch(post(""))
  ).body!.getReader();
  expect((await reader.read()).value).toHaveLength(9);
  await reader.cancel();
  expect(source.cancel).toHaveBeenCalledOnce();
  expect(source.pull.mock.calls.length).toBeLessThan(6);
});

test("a body that fails, or an end that goes, is a failure and not a short answer", async () => {
  const failing = new ReadableStream({ pull: (controller) => controller.error(new Error("The disk is gone.")) });
  await expect((await bridgeTo(async () => new Response(failing)).fetch(post(""))).text()).rejects.toThrow(
    "disk is gone",
  );
  const silent = bridgeTo(() => new Promise(() => {}));
  const waiting = silent.fetch(post(""));
  silent.break(new Error("It crashed."));
  await expect(waiting).rejects.toThrow("It crashed.");
});
