-- A backtest's five counts, written apart from the engine. Each account is decoded once, not once a post.
-- ?1 community, ?2 minimum age in seconds, ?3 minimum reputation or null, ?4 comments are exempt,
-- ?5 e-mail is trusted, ?6 a phone is trusted, ?7 first-post approval.
WITH by_autopilot AS (
    SELECT account FROM (
        SELECT account, automatic AND NOT confirmed AS unchecked, max(steps.id)
        FROM steps JOIN decisions ON decisions.id = decision
        WHERE community = ?1 AND steps.kind = 'set_approval' AND undone_by IS NULL AND undoes IS NULL
        GROUP BY account
    ) WHERE unchecked
), authors AS MATERIALIZED (
    SELECT id,
        coalesce(data ->> 'unknown', data ->> 'moderator', data ->> 'verified', data ->> 'approved_submitter', 0) AS exempt,
        data ->> 'approval' IS NOT NULL AS arrived_decided,
        (?5 AND data ->> 'email_verified' IS 1) OR (?6 AND data ->> 'phone_verified' IS 1) AS waived,
        unixepoch(data ->> 'created_at', 'subsec') AS joined,
        data ->> 'reputation' AS reputation,
        coalesce(
            CASE iif(id IN by_autopilot, NULL, data ->> '$.marks.approval') WHEN 'spammer' THEN 'spam' WHEN 'approved' THEN 'ok' END,
            iif(data ->> '$.marks.verified' IS 1 OR data ->> '$.marks.approved_submitter' IS 1, 'ok', NULL)
        ) AS truth
    FROM accounts WHERE community = ?1
), groups AS (
    SELECT count(*) AS posts,
        coalesce(data ->> 'label', CASE data ->> 'ruling' WHEN 'approved' THEN 'ok' WHEN 'rejected' THEN 'spam' END, truth) AS known,
        NOT exempt AND (NOT arrived_decided OR data ->> 'history' IS 1 OR data ->> 'released' IS 1) AND (?7 OR (
            NOT (?4 AND data ->> 'kind' IS NULL) AND (
                (NOT waived AND max(0, round(unixepoch(data ->> 'created_at', 'subsec') - joined, 3)) < ?2)
                OR coalesce(data ->> 'reputation_then', reputation) < ?3
            ) IS 1
        )) AS held
    FROM authors CROSS JOIN posts INDEXED BY posts_by_author ON community = ?1 AND author = authors.id
    GROUP BY known, held
)
SELECT ifnull(sum(posts), 0),
    ifnull(sum(posts) FILTER (WHERE held), 0),
    ifnull(sum(posts) FILTER (WHERE held AND known = 'spam'), 0),
    ifnull(sum(posts) FILTER (WHERE NOT held AND known = 'spam'), 0),
    ifnull(sum(posts) FILTER (WHERE held AND known = 'ok'), 0)
FROM groups
