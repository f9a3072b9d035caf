import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { pause } from "../../../renderer/api/latest.ts";
import { fingerprint } from "../../../solver/language/text/fingerprint.ts";
import { ApiError } from "../../../renderer/api/client.ts";
import { Saver } from "../../../renderer/saving/saver.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const disk = { full: false, mute: false, writes: [], failure: null, tries: 0 };
  const read = async () => disk.writes.at(-1) ?? "";
  const write = async (text, replaces) => {
    disk.tries++;
    await pause(50);
    if (disk.full) throw new Error("The disk is full.");
    if (!replaces.includes(fingerprint(await read()))) throw new ApiError("conflict", "Changed elsewhere.");
    disk.writes.push(text);
    if (disk.mute) throw new ApiError("unreachable", "No answer.");
    return undefined;
  };
  return { disk, saver: new Saver("", { read, write }, ({ failure }) => (disk.failure = failure)) };
}

test("fast typing is written a few times, in order, and ends with the last text", async () => {
  const { disk, saver } = setUp();
  for (let length = 1; length <= 100; length++) {
    saver.update("x".repeat(length));
    await vi.advanceTimersByTimeAsync(10);
  }
  await vi.advanceTimersByTimeAsync(500);
  const lengths = disk.writes.map((text) => text.length);
  expect(lengths).toEqual([1, 25, 50, 75, 100]);
  expect(saver.saved).toBe(true);
});

test("a change that is taken back during its write is written back too", async () => {
  const { disk, saver } = setUp();
  saver.update("typo");
  await vi.advanceTimersByTimeAsync(10);
  saver.update("");
  await vi.advanceTimersByTimeAsync(1000);
  expect(disk.writes).toEqual(["typo", ""]);
});

test("a failed write is reported, and tried again until it works", async () => {
  const { disk, saver } = setUp();
  disk.full = true;
  saver.update("precious");
  await vi.advanceTimersByTimeAsync(5000);
  expect(disk.failure.message).toBe("The disk is full.");
  expect(saver.saved).toBe(false);
  disk.full = false;
  await vi.advanceTimersByTimeAsync(5000);
  expect(disk).toMatchObject({ writes: ["precious"], failure: null });
});

test("a flush waits for the write under way, and then writes what is newer", async () => {
  const { disk, saver } = setUp();
  saver.update("a");
  await vi.advanceTimersByTimeAsync(10);
  saver.update("ab");
  const flushed = saver.flush();
  await vi.advanceTimersByTimeAsync(100);
  expect(await flushed).toBe(true);
  expect(disk.writes).toEqual(["a", "ab"]);
});

test("a write whose answer was lost is no conflict, even where the change is then taken back", async () => {
  const { disk, saver } = setUp();
  disk.mute = true;
  saver.update("typo");
  await vi.advanceTimersByTimeAsync(100);
  disk.mute = false;
  saver.update("");
  await vi.advanceTimersByTimeAsync(5000);
  expect(disk).toMatchObject({ writes: ["typo", ""], failure: null });
});

test.each([
  ["mine", "mine", "theirs"],
  ["stored", "theirs", "mine"],
] as const)("a conflict waits for the user, who may choose %s", async (winner, stored, lost) => {
  const { disk, saver } = setUp();
  disk.writes.push("theirs");
  saver.update("mine");
  await vi.advanceTimersByTimeAsync(10_000);
  await saver.catchUp();
  expect(disk).toMatchObject({ tries: 1, writes: ["theirs"], failure: { conflict: true } });
  const kept: string[] = [];
  await saver.resolve(winner, async (text) => kept.push(text));
  await vi.advanceTimersByTimeAsync(1000);
  expect([disk.writes.at(-1), kept, disk.failure, saver.saved]).toEqual([stored, [lost], null, true]);
});
