import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** Where the user's data is kept unless they say otherwise. It is the same for every shell. */
export function defaultDataFolder(env = process.env, platform = process.platform): string {
  if (env.FORALL_DATA) return env.FORALL_DATA;
  if (platform === "win32") return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "forall");
  if (platform === "darwin") return join(homedir(), "Library", "Application Support", "forall");
  const shared = env.XDG_DATA_HOME;
  return join(shared && isAbsolute(shared) ? shared : join(homedir(), ".local", "share"), "forall");
}

/** `resources` is the folder that the build writes. */
export function workerFile(resources: string): string {
  return join(resources, "worker.cjs");
}
