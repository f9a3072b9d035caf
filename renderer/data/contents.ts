import type { DataFiles, DataReference } from "../../solver/result.ts";
import { fetchData } from "../api/client.ts";

/** Files may be large, so only those of the last few analyses stay. */
const MOST_KEPT = 8;

const kept = new Map<string, Promise<Uint8Array>>();

function contentOf(hash: string): Promise<Uint8Array> {
  const content = kept.get(hash) ?? fetchData(hash);
  kept.delete(hash);
  kept.set(hash, content);
  content.catch(() => kept.delete(hash));
  for (const oldest of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(oldest);
  return content;
}

/** A file that cannot be had is left out, and the analysis then says that it is missing. */
export async function filesOf(data: readonly DataReference[]): Promise<DataFiles> {
  const loaded = await Promise.allSettled(
    data.map(async ({ name, file, hash }) => [name, { file, content: await contentOf(hash) }] as const),
  );
  return Object.fromEntries(loaded.flatMap((each) => (each.status === "fulfilled" ? [each.value] : [])));
}
