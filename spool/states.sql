-- name: check_change_of_state
SELECT CASE ?2 WHEN 'ended' THEN state IN ('waiting', 'held', 'running')
               WHEN 'interrupted' THEN state = 'running'
               WHEN 'running' THEN state = 'waiting'
               ELSE state IN ('waiting', 'held') END
       AND (state = 'running') = (owner IS NOT NULL AND process IS NOT NULL)
       AND result IS NULL AND ended IS NULL
       AND (?2 = 'ended' OR state = 'running' OR NOT EXISTS (SELECT 1 FROM steps WHERE job = number)
                                 AND (SELECT group_concat(kind) FROM outputs WHERE job = number) = 'input')
FROM jobs
WHERE number = ?1;
