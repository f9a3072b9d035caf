import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "..");
/** Where the product is built. */
export const OUT = resolve(ROOT, process.env.FORALL_OUT ?? "out");
