-- API keys. A revoked one stays, so that revoking the last does not open the service.
CREATE TABLE keys (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    created_at REAL NOT NULL,
    revoked_at REAL
);

ALTER TABLE jobs ADD COLUMN owner INTEGER NOT NULL DEFAULT 0; -- a key's number; 0 for none
ALTER TABLE jobs ADD COLUMN revision INTEGER NOT NULL DEFAULT 0; -- counts the saved solutions
ALTER TABLE jobs ADD COLUMN replicas INTEGER NOT NULL DEFAULT 1;
ALTER TABLE jobs ADD COLUMN successes INTEGER NOT NULL DEFAULT 0; -- replicas that ended with a plan
ALTER TABLE jobs ADD COLUMN spent INTEGER NOT NULL DEFAULT 0; -- iterations of those that ended
-- Which replica saved the solution, and what a better one has to beat.
ALTER TABLE jobs ADD COLUMN holder INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN rank_missing REAL;
ALTER TABLE jobs ADD COLUMN rank_goal REAL;
ALTER TABLE jobs ADD COLUMN rank_cost REAL;

-- The queue: a row for each replica that has not ended, so it stays small however many jobs are kept.
CREATE TABLE tickets (
    job INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    replica INTEGER NOT NULL,
    owner INTEGER NOT NULL,
    turn INTEGER NOT NULL, -- the order of the queue; 0 after an interruption
    threads INTEGER NOT NULL,
    token INTEGER, -- of the claim, without which no worker may write; null while it waits
    lease_until REAL,
    starts INTEGER NOT NULL DEFAULT 0,
    strikes INTEGER NOT NULL DEFAULT 0, -- workers that died with it, since it last got anywhere
    elapsed REAL NOT NULL DEFAULT 0,
    iterations INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (job, replica)
);
CREATE INDEX tickets_in_turn ON tickets (turn, job, replica) WHERE token IS NULL;
CREATE INDEX tickets_by_owner ON tickets (owner, turn) WHERE token IS NULL;
CREATE INDEX tickets_claimed ON tickets (token) WHERE token IS NOT NULL;

INSERT INTO tickets (job, replica, owner, turn, threads, token, lease_until, starts, elapsed, iterations)
    SELECT number, 0, 0, 1, threads, iif(status = 'running', 1, NULL), 0, claims, elapsed, iterations
    FROM jobs WHERE status IN ('queued', 'running');
ALTER TABLE jobs DROP COLUMN claims;

DROP INDEX jobs_by_status;
DROP INDEX jobs_by_idempotency_key;
CREATE INDEX jobs_by_owner ON jobs (owner, number);
CREATE INDEX jobs_by_status ON jobs (owner, status, number);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (owner, idempotency_key)
    WHERE idempotency_key IS NOT NULL;

-- What /readyz writes to.
CREATE TABLE probe (checked_at REAL NOT NULL);
INSERT INTO probe VALUES (0);
