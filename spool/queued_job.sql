-- name: take_job
UPDATE jobs SET state = 'running', owner = ?, process = ?, started = ? WHERE number = ?;

-- name: read_queued_job
SELECT jobs.name, dialect, code_page, options, deck, first_line, settled, machine, generation, file, bytes, content,
       jobs.class
FROM jobs JOIN outputs ON job = number AND position = 1
WHERE number = ?;

-- name: find_sequel
SELECT 1 FROM jobs WHERE number = ?1 + 1 AND machine = ?2 AND state = 'waiting';
