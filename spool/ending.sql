-- name: conclude_job
UPDATE jobs
SET state = ?2, result = ?3, ended = coalesce(?4, strftime('%Y-%m-%dT%H:%M:%S', 'now', 'localtime')),
    owner = NULL, process = NULL, step = NULL, program = NULL
WHERE number = ?1;

-- name: is_kept
SELECT kept AND started IS NOT NULL FROM jobs WHERE number = ?;

-- name: add_broken_step
INSERT INTO steps (job, position, name, program, result, milliseconds, processor_milliseconds)
SELECT number, (SELECT count(*) + 1 FROM steps WHERE job = ?1), step, program, 'CANCELED', 0, 0
FROM jobs
WHERE number = ?1 AND step IS NOT NULL;

-- name: add_last_words
INSERT INTO outputs (job, position, name, kind, listed, class, disposition, copies, records, bytes, content)
SELECT ?1, (SELECT coalesce(max(position), 0) + 1 FROM outputs WHERE job = ?1), log, 'listing', 1, 'A', 'D', 1, 1,
       length(line), line
FROM (SELECT iif(dialect = 'os', 'JESMSGLG', 'SYSLOG') AS log,
             CAST(printf('%s JOB %s %s%s', iif(dialect = 'os', 'IEF450I', '0S00I'), name, ?2,
                         coalesce(' IN STEP ' || step, '')) || char(10) AS BLOB) AS line
      FROM jobs
      WHERE number = ?1);

-- name: copy_job
INSERT INTO jobs (name, dialect, user, class, priority, state, submitted, code_page, settled, deck, first_line,
                  options, needs, machine, follows, kept, generation)
SELECT name, dialect, user, class, priority, ?2, strftime('%Y-%m-%dT%H:%M:%S', 'now', 'localtime'), code_page,
       coalesce(settled, 1), coalesce(deck, name), coalesce(first_line, 1),
       json_patch(options, json_object('restart', ?3)),
       needs, (SELECT seq + 1 FROM sqlite_sequence WHERE name = 'jobs'), 0, kept AND ?2 = 'held', generation
FROM jobs
WHERE number = ?1;

-- name: copy_input
INSERT INTO outputs (job, position, name, kind, listed, class, disposition, copies, records, bytes, file, content)
SELECT ?2, 1, name, kind, listed, class, disposition, copies, records, bytes, file, content
FROM outputs
WHERE job = ?1 AND kind = 'input'
ORDER BY position LIMIT 1;
