-- What a list of jobs and a progress bar show. Both are null in older jobs.
ALTER TABLE jobs ADD COLUMN name TEXT;
ALTER TABLE jobs ADD COLUMN time_limit REAL;
