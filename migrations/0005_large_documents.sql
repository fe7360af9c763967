-- A JSON text too large for one short transaction. It is written first and given to its job
-- afterwards. Without a job, it is swept away once keep_until has passed.
CREATE TABLE large_documents (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    job INTEGER REFERENCES jobs (number) ON DELETE SET NULL,
    kind TEXT NOT NULL,
    size INTEGER NOT NULL, -- bytes
    keep_until REAL NOT NULL,
    outline TEXT -- of a solution: where each route's text is
);
CREATE UNIQUE INDEX large_documents_by_job ON large_documents (job, kind);

CREATE TABLE chunks (
    number INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES large_documents (number),
    start INTEGER NOT NULL, -- the bytes before it
    json TEXT NOT NULL,
    UNIQUE (document, start)
);
