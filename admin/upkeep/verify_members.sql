-- The format is NULL unless the library is a partitioned data set.
-- name: list_all_members
SELECT iif(libraries.name = '', vse_libraries.name || '.' || sublibraries.name, libraries.name)
           || '(' || members.name || ')',
       kind, holds_data, members.code_page, record_format, record_length, content, members.forms
FROM members
JOIN libraries ON libraries.id = members.library
LEFT JOIN sublibraries ON sublibraries.id = sublibrary
LEFT JOIN vse_libraries ON vse_libraries.id = sublibraries.library
LEFT JOIN data_sets ON data_sets.id = libraries.data_set AND organization = 'PO';
