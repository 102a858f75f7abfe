//! Whether a file's record is the stored one of the same id, or only shares its number.

use anteroom_engine::model::{Account, Appeal, Post, Report, Time};

fn differ(stored: Option<Time>, fresh: Option<Time>) -> bool {
    stored.zip(fresh).is_some_and(|(stored, fresh)| stored.timestamp() != fresh.timestamp())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    Same,
    /// Its text differs, in the same place and at the same time.
    Edited,
    /// Its text differs in the same thread, and there are no two dates to compare.
    UndatedEdit,
    /// A correction if the two files share their ids, and another post if they do not.
    Doubtful,
    Another,
    AnotherAuthors,
}

pub(crate) fn of_posts(stored: &Post, fresh: &Post) -> Likeness {
    let same_text = stored.content.trim() == fresh.content.trim() && stored.title == fresh.title;
    let dated = stored.created_at.is_some() && fresh.created_at.is_some();
    match (same_text, differ(stored.created_at, fresh.created_at), stored.thread == fresh.thread) {
        _ if stored.author != fresh.author => Likeness::AnotherAuthors,
        (true, false, _) => Likeness::Same,
        (false, false, true) if dated => Likeness::Edited,
        (false, false, true) => Likeness::UndatedEdit,
        (false, true, false) => Likeness::Another,
        _ => Likeness::Doubtful,
    }
}

/// People rename themselves, so another name alone proves nothing.
pub(crate) fn may_be_another_person(stored: &Account, fresh: &Account) -> bool {
    let named = |account: &Account| !account.name.is_empty() && account.name != account.id.0;
    let joined_together = stored.created_at.is_some() && stored.created_at == fresh.created_at;
    named(stored)
        && named(fresh)
        && stored.name.to_lowercase() != fresh.name.to_lowercase()
        && !joined_together
}

pub(crate) fn joined_apart(stored: &Account, fresh: &Account) -> bool {
    differ(stored.created_at, fresh.created_at)
}

pub(crate) fn is_another_report(stored: &Report, fresh: &Report) -> bool {
    stored.reporter != fresh.reporter || stored.target != fresh.target
}

pub(crate) fn is_another_appeal(stored: &Appeal, fresh: &Appeal) -> bool {
    stored.account != fresh.account
}
