ALTER TABLE jobs ADD COLUMN lower_bound float8;
