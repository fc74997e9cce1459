-- name: add_queued_job
INSERT INTO jobs (name, dialect, user, class, priority, state, submitted, code_page, settled, deck, first_line,
                  options, needs, machine, follows, kept, generation)
VALUES (?, ?, ?, char(?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?);

-- name: next_job_number
SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = 'jobs';

-- name: count_queued_jobs
-- Counting takes long, and is needed only if the oldest of them is far enough back.
SELECT iif((SELECT max(number) FROM jobs) - ?1 >= min(
               coalesce((SELECT min(number) FROM jobs WHERE state <> 'ended' AND state = 'waiting'), 1 << 62),
               coalesce((SELECT min(number) FROM jobs WHERE state <> 'ended' AND state = 'held'), 1 << 62)),
           (SELECT count(*) FROM jobs WHERE state <> 'ended' AND state IN ('waiting', 'held')), 0);
