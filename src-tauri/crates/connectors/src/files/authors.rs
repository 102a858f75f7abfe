//! Who wrote each row. A name is an account, except where the file shows that it is several people.

use super::FileError;
use super::conventions::{Conventions, is_absent, is_null};
use super::names::Field;
use super::rows::Rows;
use super::source::trimmed;
use anteroom_engine::model::{Account, AccountId, Post, Time};
use anteroom_engine::text::{digest, shorten};
use anteroom_engine::wording::count;
use std::collections::HashMap;

/// The handle under which a table's account keeps its `author_id`, by which a later file tells a namesake from it.
pub const AUTHOR_ID: &str = "author_id";

#[derive(Clone, Copy, Default, PartialEq)]
struct Facts {
    created_at: Option<Time>,
    reputation: Option<f64>,
}

#[derive(Default)]
pub struct Authors {
    facts: HashMap<Box<str>, Facts>,
    /// The platform's id for the first person seen under each name.
    first_holders: HashMap<Box<str>, Box<str>>,
    /// The platform's id for the latest row's author.
    holder: Option<String>,
    nameless_posts: u64,
    first_namesake: Option<AccountId>,
}

impl Authors {
    pub fn identify(&mut self, name: &str, rows: &Rows, post: &Post) -> AccountId {
        self.holder = None;
        let gone = matches!(name, "[deleted]" | "[removed]");
        let unnamed = name.is_empty() || is_null(name) || matches!(name, "None" | "Anonymous");
        if gone || (unnamed && rows.header.is_foreign()) {
            self.nameless_posts += 1;
            let time = post.created_at.map(|time| time.timestamp().to_string()).unwrap_or_default();
            let code = digest([&post.id.0, &time, trimmed(&post.content)]);
            return format!("{} {}", if gone { name } else { "[no name]" }, &code[..12]).into();
        }
        let holder = rows.cell(Field::AuthorId);
        if holder.is_empty() || is_absent(holder) {
            return name.into();
        }
        let holder = shorten(holder.strip_suffix(".0").unwrap_or(holder), 100);
        self.holder = Some(holder.clone());
        if **self.first_holders.entry(name.into()).or_insert_with(|| holder.as_str().into()) == holder {
            return name.into();
        }
        let namesake = AccountId(format!("{name} ({holder})"));
        self.first_namesake.get_or_insert_with(|| namesake.clone());
        namesake
    }

    /// The author's record, if this row says something new of them.
    pub fn changed(
        &mut self,
        id: &AccountId,
        rows: &Rows,
        conventions: &mut Conventions,
    ) -> Result<Option<Account>, FileError> {
        let known = self.facts.get(id.0.as_str()).copied();
        let earlier = known.unwrap_or_default();
        let joined = rows.written(Field::AccountCreatedAt);
        let joined = match rows.header.places.of(Field::AccountCreatedAt).guessed {
            true => conventions.time_if_it_is_one(joined)?,
            false => conventions.time(joined)?,
        };
        let facts = Facts {
            created_at: joined.or(earlier.created_at),
            reputation: conventions.number(rows.written(Field::Reputation))?.or(earlier.reputation),
        };
        if known == Some(facts) {
            return Ok(None);
        }
        self.facts.insert(id.0.as_str().into(), facts);
        let Facts { created_at, reputation } = facts;
        let handles = self.holder.iter().map(|holder| (AUTHOR_ID.to_owned(), holder.clone())).collect();
        Ok(Some(Account { name: id.0.clone(), created_at, reputation, handles, ..Account::new(id.clone()) }))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let nameless = (self.nameless_posts > 0).then(|| {
            let posts = count(self.nameless_posts, "post");
            format!(
                "The author of {posts} is deleted or has no name. Each such post has an account of its own."
            )
        });
        let namesakes = self.first_namesake.as_ref().map(|example| {
            format!("Some people share a name. The later ones have their id after it, as in \"{example}\".")
        });
        nameless.into_iter().chain(namesakes)
    }
}
