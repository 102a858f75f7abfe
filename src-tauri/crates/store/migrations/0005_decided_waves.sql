-- An account that was approved no longer keeps its wave open.

DROP VIEW wave_members;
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
        -- It was marked as a spammer and has been let off since, or a person has judged it with this post in view.
        -- An approval from before the post does not count: an approved account can turn to spam.
        SELECT 1 FROM decision_cases AS decided CROSS JOIN decisions ON decisions.id = decided.decision
        WHERE decided.community = member.community AND decided.account = member.author
            AND undone_by IS NULL AND (kind = 'spam' OR (
                kind IN ('approve', 'grant_appeal', 'dismiss', 'sanction', 'answer')
                AND decisions.at >= ifnull(member.at, 0)
            ))
    ) OR (SELECT data ->> '$.ruling' FROM posts WHERE sequence = member.post) = 'approved' THEN 'spared'
    ELSE 'waiting'
END AS progress
FROM waves CROSS JOIN wave_posts AS member ON member.grp = waves.id;

UPDATE waves SET state = NULL WHERE state = 'open';
