-- name: create_library
INSERT INTO libraries (kind, name, data_set) VALUES (?, ?, ?);

-- name: drop_library
DELETE FROM libraries WHERE data_set = ?;

-- name: library_of_data_set
SELECT id, kind, name FROM libraries WHERE data_set = ?;

-- name: list_private_libraries
SELECT id, kind, name,
       (SELECT volume FROM extents WHERE extents.data_set = libraries.data_set ORDER BY position) AS volume
FROM libraries WHERE data_set IS NOT NULL ORDER BY name, volume;

-- name: read_directory
SELECT name, version, modification, checks_level, holds_data, code_page, changed, length(content)
FROM members WHERE library = ?;

-- name: find_member
SELECT name, version, modification, checks_level, holds_data, code_page, changed, content, forms
FROM members WHERE library = ? AND name = ?;

-- name: store_member
INSERT OR REPLACE INTO members
    (library, name, version, modification, checks_level, holds_data, code_page, changed, content, forms)
SELECT id, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10 FROM libraries WHERE id = ?1;

-- name: delete_member
DELETE FROM members WHERE library = ? AND name = ?;

-- name: rename_member
UPDATE OR IGNORE members SET name = ?3 WHERE library = ?1 AND name = ?2;
