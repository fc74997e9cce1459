-- name: count_tapes_to_upgrade
SELECT count(*) FROM tapes_to_upgrade;

-- name: end_upgrade_of_tapes
DELETE FROM tapes_to_upgrade;
