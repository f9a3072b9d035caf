/** The built product, as tests and benchmarks drive it. */
import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");

export const OUT = resolve(ROOT, process.env.FORALL_OUT ?? "out");
export const CLI = resolve(OUT, "cli.cjs");

export const problemFile = (name: string) => resolve(ROOT, "test/problems", `${name}.sip`);

/** The paper's Example 4.5, whose optimum is 2|c|. */
export const EXAMPLE = problemFile("paper-5-watson-14");

export function launch(command: string, words: readonly string[], options: SpawnOptions = {}) {
  const child = spawn(command, words, options);
  const output = { stdout: "", stderr: "" };
  child.stdout?.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr?.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([status]) => ({
    status,
    ...output,
    /** Whole lines only: a process that is killed may leave half of one. */
    get records() {
      return output.stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    },
  }));
  /** Resolves once so many lines have been printed, or the process has ended. */
  async function lines(count: number) {
    let over = false;
    void ended.then(() => (over = true));
    while (!over && output.stdout.split("\n").length <= count) await Promise.race([once(child.stdout!, "data"), ended]);
    return output.stdout.split("\n").slice(0, count);
  }
  return { child, ended, lines };
}

export const start = (...words: string[]) => launch(process.execPath, [CLI, ...words]);
export const forall = (...words: string[]) => start(...words).ended;

/** `forall serve`, with a client that carries its token. */
export async function serve(folder: string, nodeFlags: readonly string[] = []) {
  const server = launch(process.execPath, [...nodeFlags, CLI, "serve", "--no-open", "--data", folder]);
  const url = new URL((await server.lines(1))[0]);
  const token = url.searchParams.get("token")!;
  const post = (name: string, input: object = {}) =>
    fetch(`${url.origin}/api/${name}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${token}` },
      body: JSON.stringify(input),
    });
  async function call(name: string, input: object = {}) {
    const answer = await (await post(name, input)).json();
    if (answer?.error) throw new Error(answer.error.message);
    return answer;
  }
  function stop() {
    server.child.kill();
    return server.ended;
  }
  return { ...server, url, token, post, call, stop };
}
