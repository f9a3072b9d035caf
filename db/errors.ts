const FAULTS = {
  full: (file) => `The disk that holds ${file} is full, or cannot be written. Free some space and try again.`,
  "read-only": (file) =>
    `${file} cannot be written: it or its folder is read-only, or is not yours. Allow writing, or name another folder with --data.`,
  damaged: (file) =>
    `The database ${file} is damaged, and has been left as it is. Restore a copy, or move it aside to start a new one.`,
  record: (what) => `${what} is damaged in the database, and cannot be read.`,
  foreign: (file) => `${file} is not a Forall database, and has been left as it is. Move it aside to start a new one.`,
  newer: (file) =>
    `The database ${file} is from a newer version of Forall, and has been left as it is. Update Forall, or name another folder with --data.`,
  busy: (file) => `Another program has kept the database ${file} to itself for too long. Close it and try again.`,
  misplaced: (file) => `There can be no database at ${file}: a part of that path is no folder, or cannot be made.`,
} satisfies Record<string, (file: string) => string>;

type StorageFault = keyof typeof FAULTS;

/** The database cannot be used. The message gives the cause and the cure. */
export class StorageError extends Error {
  readonly fault: StorageFault;

  constructor(fault: StorageFault, file: string, options?: ErrorOptions) {
    super(FAULTS[fault](file), options);
    this.fault = fault;
  }
}

/** JSON from a row. Damage within a value is more than SQLite's own checks can see. */
export function parseStored<Value>(json: string, what: string): Value {
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new StorageError("record", what, { cause });
  }
}

export function isDamage(error: unknown): error is StorageError {
  return error instanceof StorageError && (error.fault === "record" || error.fault === "damaged");
}

/** A write was meant to replace a text that has been changed since. */
export class ConflictError extends Error {}

/** No record has the id that was asked for. */
export class MissingError extends Error {}

export function missing(noun: string, id: string): MissingError {
  return new MissingError(`There is no ${noun} with the id ${id}. It may have been deleted.`);
}

const CODES: readonly (readonly [RegExp, StorageFault])[] = [
  [/^(SQLITE_FULL|SQLITE_IOERR|ENOSPC|EDQUOT|EFBIG|EIO)/, "full"],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS)/, "read-only"],
  [/^(SQLITE_CORRUPT|SQLITE_NOTADB)/, "damaged"],
  [/^(SQLITE_BUSY|SQLITE_LOCKED|SQLITE_PROTOCOL)/, "busy"],
  [/^(ENOTDIR|EEXIST|ENOENT|EISDIR|ENAMETOOLONG|ELOOP)/, "misplaced"],
];

/** A StorageError for a fault of the file or the disk. Any other error is a bug, and stays as it is. */
export function explain(error: unknown, file: string): unknown {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  if (code === "SQLITE_ERROR" && String(error).includes("malformed JSON"))
    return new StorageError("record", "A run", { cause: error });
  const known = CODES.find(([pattern]) => pattern.test(code));
  return known ? new StorageError(known[1], file, { cause: error }) : error;
}
