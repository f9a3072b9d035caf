import type { InspectRequest } from "../../solver/views/inspect/types.ts";
import type { Pool } from "../jobs/pool.ts";
import type { Inspected } from "./types.ts";

/** Never rejects, so that one picture's fault spares those that were asked for with it. */
export async function inspected(pool: Pool, request: InspectRequest, signal?: AbortSignal): Promise<Inspected> {
  const began = performance.now();
  try {
    return { answer: await pool.run("inspect", request, { signal }), ms: performance.now() - began };
  } catch (error) {
    return { fault: error instanceof Error ? error.message : String(error), ms: performance.now() - began };
  }
}
