-- name: find_load
SELECT digest FROM project_loads WHERE name = ? AND member = ?;

-- name: record_load
INSERT OR REPLACE INTO project_loads (name, member, project, digest) VALUES (?, ?, ?, ?);

-- name: list_loaded_members
SELECT name, member FROM project_loads WHERE project = ? AND member != '';

-- name: forget_load
DELETE FROM project_loads WHERE name = ? AND member = ?;
