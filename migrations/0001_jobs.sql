-- What polling reads. Times are seconds since 1970.
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of the queue and of listings
    id TEXT NOT NULL UNIQUE,
    idempotency_key TEXT,
    status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    solver TEXT NOT NULL,
    threads INTEGER NOT NULL,
    claims INTEGER NOT NULL DEFAULT 0, -- only the latest claim may write
    cancelling INTEGER NOT NULL DEFAULT 0,
    created_at REAL NOT NULL,
    started_at REAL,
    finished_at REAL,
    elapsed REAL NOT NULL DEFAULT 0,
    best_cost REAL,
    iterations INTEGER NOT NULL DEFAULT 0,
    error TEXT
);
CREATE INDEX jobs_by_status ON jobs (status, number);
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (idempotency_key)
    WHERE idempotency_key IS NOT NULL;

-- A job's JSON texts, which can be large, a row each.
CREATE TABLE documents (
    job INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (job, kind)
);
