-- What projects have loaded, so that a run loads only what has changed. `member` is empty for a data set.
CREATE TABLE project_loads (
    name TEXT NOT NULL,
    member TEXT NOT NULL,
    project TEXT NOT NULL,
    digest BLOB NOT NULL,
    PRIMARY KEY (name, member)
);
