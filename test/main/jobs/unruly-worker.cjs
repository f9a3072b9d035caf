/** A worker that does whatever the text of its job names. */
const { parentPort, threadId, workerData } = process.getBuiltinModule("node:worker_threads");

const BEHAVIOURS = {
  answer: () => threadId,
  exit: () => process.exit(3),
  throw() {
    throw new Error("out of the blue");
  },
  hang() {
    for (;;);
  },
  hoard() {
    for (const kept = []; ;) kept.push(Array(10_000).fill(kept.length));
  },
  obey() {
    parentPort.postMessage({ type: "progress", progress: {} });
    while (Atomics.load(workerData.cancelled, 0) === 0);
    return threadId;
  },
};

parentPort.on("message", ({ request }) =>
  parentPort.postMessage({ type: "answer", answer: BEHAVIOURS[request.text]() }),
);
