ALTER TABLE tickets ADD COLUMN memory REAL NOT NULL DEFAULT 0; -- estimated bytes
ALTER TABLE keys ADD COLUMN only_metrics INTEGER NOT NULL DEFAULT 0;

-- A row lasts until its webhook is delivered or given up.
CREATE TABLE webhooks (
    job INTEGER PRIMARY KEY REFERENCES jobs (number) ON DELETE CASCADE,
    url TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    due_at REAL NOT NULL DEFAULT 0 -- it also waits for the job to end
);

CREATE TABLE webhook_secrets (owner INTEGER PRIMARY KEY, secret TEXT NOT NULL);

CREATE TABLE driver_links (
    number INTEGER PRIMARY KEY,
    job INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    id TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE, -- of its token
    route INTEGER NOT NULL, -- from 1
    created_at REAL NOT NULL,
    expires_at REAL NOT NULL
);
CREATE INDEX driver_links_by_job ON driver_links (job, number);
