-- A record is JSON in `data`, in the shape of the engine's types. The other columns repeat only what a query
-- filters or sorts by. Times are Unix milliseconds. Ids that reach scripts are never reused (AUTOINCREMENT).

CREATE TABLE settings (key TEXT PRIMARY KEY, data TEXT NOT NULL) WITHOUT ROWID;

-- Counts commits, so that a window notices what the command line did.
CREATE TABLE revision (number INTEGER NOT NULL);
INSERT INTO revision VALUES (0);

-- A signed-in account. Its token is in the keychain or the environment, never here.
CREATE TABLE connections (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    data   TEXT NOT NULL,
    health TEXT NOT NULL DEFAULT '{}',
    cursor TEXT NOT NULL DEFAULT 'null',
    spent  TEXT NOT NULL DEFAULT '{}'
);

CREATE TABLE communities (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    name       TEXT NOT NULL UNIQUE COLLATE NOCASE,
    data       TEXT NOT NULL,
    open_cases INTEGER NOT NULL DEFAULT 0
);

-- The cache: what the server or file last said, and the marks that decisions left. Unsent steps are laid over
-- it when it is read, so cancelling one has nothing to revert.

CREATE TABLE accounts (
    community  INTEGER NOT NULL,
    id         TEXT NOT NULL,
    name       TEXT NOT NULL COLLATE NOCASE,
    -- When it was last approved or told of a hold. Syncs follow it up for a while afterwards.
    watched_at INTEGER,
    data       TEXT NOT NULL,
    PRIMARY KEY (community, id)
) WITHOUT ROWID;
-- Deciding by name, searching, and one person's history across communities.
CREATE INDEX accounts_by_name ON accounts (name);
CREATE INDEX accounts_watched ON accounts (community, watched_at) WHERE watched_at IS NOT NULL;

CREATE TABLE posts (
    sequence  INTEGER PRIMARY KEY AUTOINCREMENT,
    community INTEGER NOT NULL,
    id        TEXT NOT NULL,
    author    TEXT NOT NULL,
    thread    TEXT NOT NULL,
    -- Its time in microseconds, or the largest integer if it has none.
    position  INTEGER NOT NULL,
    data      TEXT NOT NULL
);
CREATE UNIQUE INDEX posts_by_id ON posts (community, id);
-- A case and a decision read one account's posts. No verdict is stored, so approving rewrites none of them.
CREATE INDEX posts_by_author ON posts (community, author);
-- A thread in order, and a post's neighbours in it.
CREATE INDEX posts_by_thread ON posts (community, thread, position);

CREATE TABLE threads (
    community INTEGER NOT NULL,
    id        TEXT NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, id)
) WITHOUT ROWID;

CREATE TABLE reports (
    community INTEGER NOT NULL,
    id        TEXT NOT NULL,
    target    TEXT NOT NULL,
    reporter  TEXT NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, id)
);
CREATE INDEX reports_by_target ON reports (community, target);
-- Learning that a reporter is local changes the cases of those they reported.
CREATE INDEX reports_by_reporter ON reports (community, reporter);

CREATE TABLE appeals (
    community INTEGER NOT NULL,
    id        TEXT NOT NULL,
    account   TEXT NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, id)
);
CREATE INDEX appeals_by_account ON appeals (community, account);

CREATE TABLE notices (
    community INTEGER NOT NULL,
    thread    TEXT NOT NULL,
    reference TEXT NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, thread, reference)
);

CREATE TABLE set_aside (
    community INTEGER NOT NULL,
    item      TEXT NOT NULL,
    at        INTEGER NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, item)
);

-- The queue. Each row is worked out from the cache, again whenever its account's facts change.

CREATE TABLE cases (
    community  INTEGER NOT NULL,
    account    TEXT NOT NULL,
    name       TEXT NOT NULL,
    urgency    INTEGER NOT NULL,
    since      INTEGER NOT NULL,
    -- One bit for each filter of the queue that it passes.
    kinds      INTEGER NOT NULL,
    -- The autopilot may have something to do here.
    automatic  INTEGER NOT NULL,
    expires_at INTEGER,
    data       TEXT NOT NULL,
    PRIMARY KEY (community, account)
);
-- A page of the queue, for all communities or one, without sorting.
CREATE INDEX cases_in_order ON cases (urgency, since, community, account, kinds);
CREATE INDEX cases_in_order_by_community ON cases (community, urgency, since, account, kinds);
CREATE INDEX cases_automatic ON cases (community, since) WHERE automatic;
CREATE INDEX cases_expiring ON cases (expires_at) WHERE expires_at IS NOT NULL;

CREATE TRIGGER case_opened AFTER INSERT ON cases BEGIN
    UPDATE communities SET open_cases = open_cases + 1 WHERE id = new.community;
END;
CREATE TRIGGER case_closed AFTER DELETE ON cases BEGIN
    UPDATE communities SET open_cases = open_cases - 1 WHERE id = old.community;
END;

CREATE TABLE snoozes (
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    until     INTEGER NOT NULL,
    PRIMARY KEY (community, account)
) WITHOUT ROWID;

CREATE TABLE notes (
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    text      TEXT NOT NULL,
    PRIMARY KEY (community, account)
);

-- The journal and the outbox.

CREATE TABLE decisions (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    at        INTEGER NOT NULL,
    automatic INTEGER NOT NULL,
    -- An intent's kind, or 'policy', 'surge' or 'undo'.
    kind      TEXT NOT NULL,
    summary   TEXT NOT NULL,
    undoes    INTEGER,
    undone_by INTEGER,
    -- A person has looked at this automatic decision and let it stand.
    confirmed INTEGER NOT NULL DEFAULT 0
);
-- The hourly caps, and "While you were away".
CREATE INDEX decisions_automatic ON decisions (at) WHERE automatic;

-- Whom a decision was about, and their case as it stood then. The account is empty for a change of policy.
CREATE TABLE decision_cases (
    decision  INTEGER NOT NULL REFERENCES decisions ON DELETE CASCADE,
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    name      TEXT NOT NULL,
    data      TEXT NOT NULL,
    PRIMARY KEY (decision, community, account)
);
CREATE INDEX decision_cases_by_account ON decision_cases (community, account, decision);

CREATE TABLE steps (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    decision  INTEGER NOT NULL REFERENCES decisions ON DELETE CASCADE,
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    kind      TEXT NOT NULL,
    subject   TEXT NOT NULL,
    state     TEXT NOT NULL,
    data      TEXT NOT NULL,
    delivery  TEXT NOT NULL
);
CREATE INDEX steps_by_decision ON steps (decision);
-- Undo looks for later decisions on the same thing.
CREATE INDEX steps_by_subject ON steps (community, account, subject);
-- The outbox stays small however long the journal grows.
CREATE INDEX steps_unsent ON steps (community, account) WHERE state NOT IN ('done', 'cancelled');

-- What the autopilot would have done while it was off.
CREATE TABLE would_have (
    community INTEGER NOT NULL,
    kind      TEXT NOT NULL,
    account   TEXT NOT NULL,
    at        INTEGER NOT NULL,
    PRIMARY KEY (community, kind, account)
) WITHOUT ROWID;

-- Indexes that fill in after an import, each at its own pace.

CREATE TABLE feeds (name TEXT PRIMARY KEY, post INTEGER NOT NULL, edit INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE edits (id INTEGER PRIMARY KEY AUTOINCREMENT, post INTEGER NOT NULL);

CREATE VIRTUAL TABLE search USING fts5 (
    text, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);
CREATE TRIGGER post_unsearched AFTER DELETE ON posts BEGIN
    DELETE FROM search WHERE rowid = old.sequence;
END;
