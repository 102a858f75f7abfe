-- Other servers: the accounts on each, the blocks on them, and the follows that a limit would touch.

-- Counting by server reads this index and no record. Members are told apart by the record's text, in which a string
-- cannot hold these quotation marks bare, so that saving one parses no JSON.
CREATE INDEX accounts_by_server ON accounts (
    community,
    ifnull(data ->> '$.server', iif(instr(ltrim(name, '@'), '@'), substr(name, instr(substr(name, 2), '@') + 2), NULL)),
    ifnull(data ->> '$.marks.approval', data ->> '$.approval'),
    name
) WHERE instr(data, '"local":false');

-- Its expressions must be the index's. A server that forwards reports is an account of its own name, and no person.
CREATE VIEW remote_accounts AS
SELECT * FROM (
    SELECT community, id, name,
        ifnull(data ->> '$.server', iif(instr(ltrim(name, '@'), '@'), substr(name, instr(substr(name, 2), '@') + 2), NULL))
            AS server,
        ifnull(data ->> '$.marks.approval', data ->> '$.approval') AS approval
    FROM accounts INDEXED BY accounts_by_server WHERE instr(data, '"local":false')
) WHERE server != name;

-- As last read from the moderator's server. Unsent steps are laid over them on reading.
CREATE TABLE server_blocks (
    community INTEGER NOT NULL,
    domain    TEXT NOT NULL,
    -- The end of a limit that an Anteroom made, or NULL for any other block.
    ends      INTEGER,
    data      TEXT NOT NULL,
    PRIMARY KEY (community, domain)
) WITHOUT ROWID;
-- The sidebar counts the limits that are due after every change, and a list of blocks can run to thousands.
CREATE INDEX server_blocks_ending ON server_blocks (community, ends) WHERE ends IS NOT NULL;

-- When a community's blocks were read, and which due limits have been announced.
CREATE TABLE server_watch (community INTEGER PRIMARY KEY, data TEXT NOT NULL);

-- A server without a row has not been counted.
CREATE TABLE server_follows (
    community  INTEGER NOT NULL,
    domain     TEXT NOT NULL,
    follows    INTEGER NOT NULL,
    followers  INTEGER NOT NULL,
    counted_at INTEGER NOT NULL,
    PRIMARY KEY (community, domain)
) WITHOUT ROWID;

CREATE TRIGGER servers_forgotten AFTER DELETE ON communities BEGIN
    DELETE FROM server_blocks WHERE community = old.id;
    DELETE FROM server_watch WHERE community = old.id;
    DELETE FROM server_follows WHERE community = old.id;
END;
