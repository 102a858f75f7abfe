-- The wave index. Apart from dismissals and spared accounts, all of it is worked out from the posts.

CREATE TABLE wave_index (
    posts      INTEGER NOT NULL,
    -- Group numbers are never reused, since a key can outlive its group.
    next_group INTEGER NOT NULL,
    -- Groups deleted since such keys were last swept.
    deleted    INTEGER NOT NULL
);
INSERT INTO wave_index VALUES (0, 1, 0);

-- Posts with like wording, one site, or like images.
CREATE TABLE wave_groups (
    id         INTEGER PRIMARY KEY,
    kind       TEXT NOT NULL,
    -- The generation that founded it, or NULL once a second trace has joined and it is kept for good.
    generation INTEGER,
    size       INTEGER NOT NULL,
    example    BLOB NOT NULL
);
CREATE INDEX wave_groups_lone ON wave_groups (generation) WHERE generation IS NOT NULL;

-- The shelf is a generation, or -1 for the lasting keys. It leads, so that new keys fall on few pages however
-- many posts are stored.
CREATE TABLE wave_keys (
    shelf INTEGER NOT NULL,
    key   INTEGER NOT NULL,
    grp   INTEGER NOT NULL,
    PRIMARY KEY (shelf, key)
) WITHOUT ROWID;

CREATE TABLE wave_posts (
    grp       INTEGER NOT NULL,
    post      INTEGER NOT NULL,
    community INTEGER NOT NULL,
    author    TEXT NOT NULL,
    page      INTEGER NOT NULL,
    at        INTEGER,
    PRIMARY KEY (grp, post)
) WITHOUT ROWID;
-- An edit, a deletion or a decision finds the groups it touches.
CREATE INDEX wave_posts_by_post ON wave_posts (post);
-- Counting a group's accounts, and the waves of one community.
CREATE INDEX wave_posts_by_author ON wave_posts (grp, community, author);

-- The groups with enough accounts. A wave is all those with one root, and its state is on the root's row.
CREATE TABLE waves (
    id        INTEGER PRIMARY KEY,
    root      INTEGER NOT NULL,
    dismissed INTEGER NOT NULL DEFAULT 0,
    -- What `wave_states` last said, or NULL if something has changed since.
    state     TEXT,
    latest    INTEGER NOT NULL
);
CREATE INDEX waves_by_root ON waves (root);
-- The list, without sorting.
CREATE INDEX waves_by_state ON waves (state, latest) WHERE root = id;

-- Accounts that a moderator left out when clearing a wave. The row counts while its decision, if any, stands.
CREATE TABLE wave_spared (
    community INTEGER NOT NULL,
    account   TEXT NOT NULL,
    wave      INTEGER NOT NULL,
    decision  INTEGER REFERENCES decisions ON DELETE CASCADE,
    PRIMARY KEY (community, account, wave)
) WITHOUT ROWID;
CREATE INDEX wave_spared_by_decision ON wave_spared (decision);
CREATE INDEX wave_spared_by_wave ON wave_spared (wave);

-- Each post of each wave, and what is left to do about it.
CREATE VIEW wave_members AS
SELECT waves.root AS wave, member.post, member.community, member.author, CASE
    WHEN EXISTS (
        SELECT 1 FROM steps CROSS JOIN decisions ON decisions.id = steps.decision
        WHERE steps.community = member.community AND steps.account = member.author
            AND steps.state NOT IN ('done', 'cancelled') AND steps.state IN ('failed', 'conflict')
            AND decisions.kind = 'spam' AND undone_by IS NULL
    ) THEN 'stopped'
    WHEN (
        SELECT ifnull(data ->> '$.marks.approval', data ->> '$.approval') FROM accounts
        WHERE community = member.community AND id = member.author
    ) = 'spammer' THEN 'spam'
    WHEN (
        SELECT data ->> '$.presence' IN ('removed', 'removed_by_colleague', 'withdrawn') OR data ->> '$.ruling' = 'rejected'
        FROM posts WHERE sequence = member.post
    ) THEN 'gone'
    WHEN EXISTS (
        SELECT 1 FROM wave_spared AS spared LEFT JOIN decisions ON decisions.id = spared.decision
        WHERE spared.community = member.community AND spared.account = member.author
            AND spared.wave = waves.root AND undone_by IS NULL
    ) OR EXISTS (
        -- It was marked as a spammer, and has been let off since.
        SELECT 1 FROM decision_cases AS decided CROSS JOIN decisions ON decisions.id = decided.decision
        WHERE decided.community = member.community AND decided.account = member.author
            AND kind = 'spam' AND undone_by IS NULL
    ) THEN 'spared'
    ELSE 'waiting'
END AS progress
FROM waves CROSS JOIN wave_posts AS member ON member.grp = waves.id;

CREATE VIEW wave_states AS
SELECT id, CASE
    WHEN dismissed THEN 'dismissed'
    WHEN (
        SELECT count(*) FROM (SELECT DISTINCT community, author FROM wave_members WHERE wave = roots.id LIMIT 3)
    ) < 3 THEN 'faded'
    WHEN EXISTS (SELECT 1 FROM wave_members WHERE wave = roots.id AND progress IN ('waiting', 'stopped')) THEN 'open'
    ELSE 'cleared'
END AS state
FROM waves AS roots;

-- Inserting an account here has the states of its waves worked out again.
CREATE VIEW wave_doubts (community, account) AS SELECT NULL, NULL WHERE 0;
CREATE TRIGGER wave_doubted INSTEAD OF INSERT ON wave_doubts BEGIN
    UPDATE waves SET state = NULL WHERE state IS NOT NULL AND id IN (
        SELECT root FROM posts INDEXED BY posts_by_author
        CROSS JOIN wave_posts ON post = sequence CROSS JOIN waves ON waves.id = grp
        WHERE posts.community = new.community AND posts.author = new.account
    );
END;
CREATE TRIGGER wave_account_decided AFTER INSERT ON decision_cases BEGIN
    INSERT INTO wave_doubts VALUES (new.community, new.account);
END;
CREATE TRIGGER wave_decision_undone AFTER UPDATE OF undone_by ON decisions BEGIN
    INSERT INTO wave_doubts SELECT community, account FROM decision_cases WHERE decision = new.id;
END;
CREATE TRIGGER wave_step_stopped AFTER UPDATE OF state ON steps
WHEN (old.state IN ('failed', 'conflict')) != (new.state IN ('failed', 'conflict')) BEGIN
    INSERT INTO wave_doubts VALUES (new.community, new.account);
END;
CREATE TRIGGER wave_post_changed AFTER UPDATE OF data ON posts
WHEN old.data ->> '$.presence' IS NOT new.data ->> '$.presence' OR old.data ->> '$.ruling' IS NOT new.data ->> '$.ruling' BEGIN
    UPDATE waves SET state = NULL
    WHERE id IN (SELECT root FROM wave_posts CROSS JOIN waves ON id = grp WHERE post = new.sequence);
END;

-- Rows go with their post. Only a dismissed group outlives its posts, to know their look-alikes.
CREATE TRIGGER wave_post_deleted AFTER DELETE ON posts BEGIN
    DELETE FROM wave_posts WHERE post = old.sequence;
END;
CREATE TRIGGER wave_member_left AFTER DELETE ON wave_posts BEGIN
    UPDATE waves SET state = NULL WHERE id = (SELECT root FROM waves WHERE id = old.grp);
    UPDATE wave_groups SET size = size - 1 WHERE id = old.grp;
    DELETE FROM wave_spared WHERE community = old.community AND account = old.author
        AND NOT EXISTS (SELECT 1 FROM posts WHERE community = old.community AND author = old.author);
    DELETE FROM wave_groups WHERE id = old.grp AND size = 0 AND NOT EXISTS (
        SELECT 1 FROM waves AS own CROSS JOIN waves AS root ON root.id = own.root WHERE own.id = old.grp AND root.dismissed
    );
END;
CREATE TRIGGER wave_group_deleted AFTER DELETE ON wave_groups BEGIN
    UPDATE wave_index SET deleted = deleted + 1;
    DELETE FROM waves WHERE id = old.id;
END;
CREATE TRIGGER wave_deleted AFTER DELETE ON waves BEGIN
    UPDATE waves SET root = id, state = NULL WHERE root = old.id;
    DELETE FROM wave_spared WHERE wave = old.id;
END;
