CREATE TABLE jobs (
    number      INTEGER PRIMARY KEY AUTOINCREMENT,
    name        TEXT NOT NULL,
    dialect     TEXT NOT NULL,
    user        TEXT NOT NULL,
    entry       TEXT,          -- the POWER job that held it
    accounting  TEXT,
    class       TEXT NOT NULL,
    priority    INTEGER NOT NULL,
    state       TEXT NOT NULL, -- waiting, held, running, ended or interrupted
    result      TEXT,
    submitted   TEXT,
    started     TEXT,
    ended       TEXT,
    diagnostics TEXT,          -- a JSON array

    -- Of its cards, which are its output INPUT.
    code_page   TEXT,
    settled     INTEGER,
    deck        TEXT,
    first_line  INTEGER,

    -- While it runs.
    owner       INTEGER,       -- see spool/owner.h
    process     INTEGER,
    step        TEXT,
    program     TEXT,
    cancelled   INTEGER,

    options     TEXT,          -- see jcl/run_options.h

    -- If it was queued.
    needs       TEXT,          -- see spool/needs.h
    machine     INTEGER,       -- the first DOS job of its submission, whose machine it shares; else itself
    follows     INTEGER,       -- these two as in jcl/job_finder.h
    kept        INTEGER,
    generation  INTEGER
);

CREATE INDEX jobs_not_ended ON jobs (state) WHERE state <> 'ended';
CREATE INDEX jobs_in_line ON jobs (class, priority DESC) WHERE state = 'waiting';

CREATE TABLE steps (
    job                    INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    position               INTEGER NOT NULL,
    name                   TEXT NOT NULL,
    program                TEXT NOT NULL,
    result                 TEXT NOT NULL,
    started                TEXT,
    milliseconds           INTEGER NOT NULL,
    processor_milliseconds INTEGER NOT NULL,
    PRIMARY KEY (job, position)
) WITHOUT ROWID;

-- A small output is in `content`. A large one is the file `file` in the site's spool folder, which has more than
-- `bytes` if its job is running or was interrupted.
CREATE TABLE outputs (
    job         INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    position    INTEGER NOT NULL,
    name        TEXT NOT NULL,
    step        TEXT,
    kind        TEXT NOT NULL,    -- listing, console, punch or input
    listed      INTEGER NOT NULL, -- part of the job's whole listing
    class       TEXT NOT NULL,
    disposition TEXT NOT NULL,
    copies      INTEGER NOT NULL,
    form        TEXT,
    records     INTEGER NOT NULL,
    bytes       INTEGER NOT NULL,
    file        TEXT,
    content     BLOB,
    UNIQUE (job, position)
);

CREATE INDEX outputs_in_files ON outputs (file) WHERE file IS NOT NULL;
