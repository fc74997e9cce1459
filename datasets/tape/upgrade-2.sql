CREATE TABLE tapes_to_upgrade (format INTEGER NOT NULL);
INSERT INTO tapes_to_upgrade VALUES (1);
