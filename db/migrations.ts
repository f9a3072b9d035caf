/** Migration n takes a database from version n − 1 to n. One that has been released never changes. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE texts (hash TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;

  CREATE TABLE problems (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    deleted_at TEXT,
    text TEXT NOT NULL
  ) STRICT;

  CREATE TABLE revisions (
    problem_id TEXT NOT NULL REFERENCES problems ON DELETE CASCADE,
    number INTEGER NOT NULL,
    text_hash TEXT NOT NULL,
    created_at TEXT NOT NULL,
    PRIMARY KEY (problem_id, number)
  ) STRICT;

  CREATE TABLE sweeps (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    total INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    deleted_at TEXT,
    plan TEXT NOT NULL
  ) STRICT;

  -- The shards that some process is running now.
  CREATE TABLE claims (
    sweep_id TEXT NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    shard_number INTEGER NOT NULL,
    shard_count INTEGER NOT NULL,
    owner TEXT NOT NULL
  ) STRICT;

  -- Rows are narrow, so that the history can be scanned and sorted by any column. The bulk is in run_details.
  CREATE TABLE runs (
    serial INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    deleted_at TEXT,
    started_at TEXT NOT NULL,
    finished_at TEXT,
    problem TEXT NOT NULL,
    method TEXT NOT NULL,
    status TEXT NOT NULL,
    verdict TEXT,
    sense TEXT,
    objective REAL,
    worst REAL,
    bound REAL,
    iteration_count INTEGER,
    solve_ms REAL,
    total_ms REAL,
    starred INTEGER NOT NULL,
    name TEXT NOT NULL,
    tags TEXT NOT NULL,
    search_text TEXT NOT NULL,
    note TEXT NOT NULL,
    sweep_id TEXT,
    position INTEGER,
    problem_id TEXT,
    owner TEXT,
    text_hash TEXT NOT NULL,
    app_version TEXT NOT NULL,
    message TEXT NOT NULL,
    varied TEXT,
    overrides TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_time ON runs (deleted_at, started_at);
  CREATE INDEX runs_by_sweep ON runs (sweep_id, deleted_at, position, status) WHERE sweep_id IS NOT NULL;
  CREATE INDEX runs_by_owner ON runs (owner) WHERE owner IS NOT NULL;

  CREATE TABLE run_details (
    serial INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    request TEXT NOT NULL,
    result TEXT,
    iterations TEXT
  ) STRICT;

  CREATE TABLE preferences (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
  `,
  `
  -- The history's filters list every problem and tag whenever it opens.
  CREATE INDEX runs_by_problem ON runs (problem) WHERE deleted_at IS NULL;
  CREATE INDEX runs_by_tags ON runs (tags) WHERE deleted_at IS NULL AND tags <> '[]';
  `,
  `
  -- What is proved of a run's status, and the settings that set it apart.
  ALTER TABLE runs ADD COLUMN certificate TEXT;
  ALTER TABLE runs ADD COLUMN optimum_bound REAL;
  ALTER TABLE runs ADD COLUMN gap REAL;
  ALTER TABLE runs ADD COLUMN settings TEXT NOT NULL DEFAULT '[]';
  CREATE INDEX runs_by_library ON runs (problem_id) WHERE problem_id IS NOT NULL;

  UPDATE runs SET settings = list_settings(request, iif(json_valid(result), result -> '$.options', NULL), varied)
  FROM run_details WHERE run_details.serial = runs.serial;
  -- A problem that was renamed left its earlier runs under the old name.
  UPDATE runs SET problem = problems.name FROM problems WHERE problems.id = problem_id AND problem <> problems.name;
  UPDATE runs SET search_text = fold(concat_ws(char(10), problem, name, note,
    (SELECT group_concat(value, char(10)) FROM json_each(tags)),
    (SELECT group_concat(value, char(10)) FROM json_each(settings))))
  WHERE json_valid(tags);
  `,
  `
  -- Each data file once, however many runs, sweeps and problems name its hash.
  CREATE TABLE data_files (hash TEXT PRIMARY KEY, needed_at TEXT NOT NULL, bytes BLOB NOT NULL) STRICT;

  CREATE TABLE attachments (
    problem_id TEXT NOT NULL REFERENCES problems ON DELETE CASCADE,
    file TEXT NOT NULL,
    hash TEXT NOT NULL,
    PRIMARY KEY (problem_id, file)
  ) STRICT;
  `,
];
