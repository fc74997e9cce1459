ALTER TABLE jobs RENAME COLUMN sitting TO machine;
