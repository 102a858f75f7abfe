-- The learnt score. No lesson and no weight is stored: they are worked out from the posts and the journal, so
-- whatever is undone or deleted there is forgotten here.

-- An imported label, to find the labelled posts among a million others.
ALTER TABLE posts ADD COLUMN spam INTEGER;
UPDATE posts SET spam = data ->> 'label' = 'spam' WHERE data ->> 'label' IS NOT NULL;
CREATE INDEX posts_labelled ON posts (community, spam) WHERE spam IS NOT NULL;

CREATE TABLE learning (
    community INTEGER PRIMARY KEY,
    -- Rises whenever its lessons may have changed.
    edition   INTEGER NOT NULL DEFAULT 0,
    -- The last edition that did more than add a decision.
    overhaul  INTEGER NOT NULL DEFAULT 0,
    -- Other communities' lessons may be its own too.
    borrows   INTEGER NOT NULL DEFAULT 1
);
INSERT INTO learning (community) SELECT id FROM communities;
CREATE TRIGGER learning_begun AFTER INSERT ON communities BEGIN
    INSERT INTO learning (community) VALUES (new.id);
END;

-- Inserting a community here says that its lessons have changed.
CREATE VIEW lesson_changes (community, overhaul) AS SELECT NULL, NULL WHERE 0;
CREATE TRIGGER lessons_changed INSTEAD OF INSERT ON lesson_changes BEGIN
    UPDATE learning SET edition = edition + 1, overhaul = iif(new.overhaul, edition + 1, overhaul), borrows = 1
    WHERE community = new.community OR borrows;
END;
CREATE TRIGGER lesson_given AFTER INSERT ON decision_cases
WHEN new.account != '' AND (SELECT NOT automatic FROM decisions WHERE id = new.decision) BEGIN
    INSERT INTO lesson_changes VALUES (new.community, 0);
END;
CREATE TRIGGER lesson_reviewed AFTER UPDATE OF confirmed, undone_by ON decisions BEGIN
    INSERT INTO lesson_changes SELECT DISTINCT community, new.undone_by IS NOT NULL FROM decision_cases WHERE decision = new.id;
END;
CREATE TRIGGER lender_removed AFTER DELETE ON communities BEGIN
    INSERT INTO lesson_changes VALUES (old.id, 1);
END;

-- One row for each open case. It outlives the case's own row, which is replaced at every change, so join the two.
CREATE TABLE scores (
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    -- Both are NULL while too little is known.
    score     REAL,
    looks     TEXT,
    links     INTEGER NOT NULL DEFAULT 0,
    -- Of the lessons that gave the score, or -1 if the case has changed since.
    edition   INTEGER NOT NULL DEFAULT -1,
    -- Counts those changes, so that a score worked out before one is not stored after it.
    version   INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (community, account)
) WITHOUT ROWID;
-- The queue by score, for one community or all.
CREATE INDEX scores_by_community ON scores (community, score);
CREATE INDEX scores_in_order ON scores (score);
INSERT INTO scores (community, account) SELECT community, account FROM cases;

CREATE TRIGGER case_unscored AFTER INSERT ON cases BEGIN
    INSERT INTO scores (community, account) VALUES (new.community, new.account)
    ON CONFLICT DO UPDATE SET edition = -1, version = version + 1,
        -- Bit 2 is an open report, with which nothing looks fine even for a moment.
        looks = iif(looks = 'fine' AND new.kinds & 2, 'unsure', looks);
END;
-- A trigger, because erasure also runs on backups from before these tables.
CREATE TRIGGER account_unlearnt AFTER DELETE ON accounts WHEN old.community IN (SELECT community FROM learning) BEGIN
    DELETE FROM scores WHERE community = old.community AND account = old.id;
    INSERT INTO lesson_changes VALUES (old.community, 1);
END;
