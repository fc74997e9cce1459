-- name: list_running_needs
SELECT needs, machine FROM jobs WHERE state <> 'ended' AND state = 'running';

-- name: find_follower
SELECT number, needs, machine, priority FROM jobs
WHERE number = ?1 + 1 AND follows AND state = 'waiting' AND (?2 IS NULL OR instr(?2, class));

-- name: next_class
SELECT class FROM jobs INDEXED BY jobs_in_line WHERE state = 'waiting' AND class > ? ORDER BY class LIMIT 1;

-- name: list_candidates
SELECT number, needs, machine, priority FROM jobs INDEXED BY jobs_in_line
WHERE state = 'waiting' AND class = char(?)
ORDER BY priority DESC, number;
