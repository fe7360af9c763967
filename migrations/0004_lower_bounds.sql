-- Null in jobs from before there were bounds.
ALTER TABLE jobs ADD COLUMN lower_bound REAL;
