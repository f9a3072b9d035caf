import { StorageError } from "../../db/errors.ts";
import { Store } from "../../db/store.ts";

interface Opened {
  readonly store: Store;
  /** Why `store` is only a stand-in, whose changes will not last. */
  readonly fault: StorageError | null;
}

/** Where the database is sound but cannot be written, a copy of it still lets the user read and export. */
export function openStoreOrCopy(folder: string): Opened {
  try {
    return { store: Store.open(folder), fault: null };
  } catch (fault) {
    if (!(fault instanceof StorageError) || (fault.fault !== "read-only" && fault.fault !== "full")) throw fault;
    try {
      return { store: Store.scratch(folder), fault };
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
