-- It has a row while the site's tapes are still as format 1 left them: datasets/tape/upgrade.h.
CREATE TABLE tapes_to_upgrade (format INTEGER NOT NULL);
