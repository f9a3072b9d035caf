import { StorageError } from "../../db/errors.ts";
import type { Opening } from "../../db/open.ts";
import { Store } from "../../db/store.ts";

interface Opened {
  readonly store: Store;
  /** Why `store` is only a stand-in, whose changes will not last. */
  readonly fault: StorageError | null;
}

const READABLE: readonly StorageError["fault"][] = ["read-only", "full", "damaged"];

/** Where the database cannot be written or is damaged, a copy of what can be read still lets the user see and export it. */
export function openStoreOrCopy(folder: string, opening?: Opening): Opened {
  try {
    return { store: Store.open(folder, opening), fault: null };
  } catch (fault) {
    if (!(fault instanceof StorageError) || !READABLE.includes(fault.fault)) throw fault;
    try {
      return { store: Store.scratch(folder, { damaged: fault.fault === "damaged" }), fault };
    } catch {
      throw fault;
    }
  }
}

/** Whatever is wrong with the database, the user can still type, solve and copy. */
export function openStoreOrStandIn(folder: string): Opened {
  try {
    return openStoreOrCopy(folder);
  } catch (fault) {
    if (!(fault instanceof StorageError)) throw fault;
    return { store: Store.temporary(), fault };
  }
}
