/** "JCDD", in the header of every log. */
export const APPLICATION_ID = 0x4a434444;

/** Entry i takes a log from version i to i + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE contents (
    hash TEXT PRIMARY KEY,
    body BLOB NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    status TEXT NOT NULL CHECK (status IN ('running', 'done', 'interrupted', 'failed')),
    started_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    link_name TEXT NOT NULL,
    link TEXT NOT NULL REFERENCES contents,
    source TEXT NOT NULL,
    stop TEXT NOT NULL,
    product_version TEXT NOT NULL,
    instruction_set TEXT NOT NULL,
    snr_definition TEXT NOT NULL,
    warnings TEXT NOT NULL DEFAULT '[]',
    message TEXT,
    note TEXT NOT NULL DEFAULT '',
    deleted_at TEXT
  ) STRICT;
  CREATE INDEX running_runs ON runs (id) WHERE status = 'running';

  CREATE TABLE receivers (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    receiver INTEGER NOT NULL,
    label TEXT NOT NULL,
    plan TEXT NOT NULL,
    weights TEXT REFERENCES contents,
    total_blocks INTEGER NOT NULL DEFAULT 0,
    total_block_errors INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (run, receiver)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE points (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    point INTEGER NOT NULL,
    snr_db REAL,
    transmissions INTEGER NOT NULL,
    blocks_missed INTEGER NOT NULL,
    blocks_lost INTEGER NOT NULL,
    finished INTEGER NOT NULL,
    setting TEXT,
    radio TEXT,
    air TEXT,
    PRIMARY KEY (run, point)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE results (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    point INTEGER NOT NULL,
    receiver INTEGER NOT NULL,
    blocks INTEGER NOT NULL,
    block_errors INTEGER NOT NULL,
    undetected_errors INTEGER NOT NULL,
    bit_errors INTEGER NOT NULL,
    iterations INTEGER NOT NULL,
    nanos INTEGER NOT NULL,
    worst_nanos INTEGER NOT NULL,
    users TEXT NOT NULL,
    wins TEXT NOT NULL,
    latency TEXT NOT NULL,
    PRIMARY KEY (run, point, receiver)
  ) STRICT;

  CREATE TABLE kept_blocks (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    point INTEGER NOT NULL,
    block INTEGER NOT NULL,
    errors TEXT NOT NULL,
    noise_variance REAL,
    samples BLOB,
    codewords BLOB,
    PRIMARY KEY (run, point, block)
  ) STRICT;
  `,
];
