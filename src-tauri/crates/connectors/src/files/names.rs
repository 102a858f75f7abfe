//! What programs call each part of a post. One table serves a table's columns and JSON's keys alike.

use super::source::{folded_name, shown};
use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

/// A column serves one field, and the earlier field has first pick.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Id,
    Author,
    AuthorId,
    Time,
    Date,
    Title,
    Content,
    Link,
    Thread,
    Parent,
    Number,
    ParentNumber,
    Label,
    Status,
    AccountCreatedAt,
    Reputation,
}

/// In the order of [`Field`]: its own name, then the names that it is found by, best first. `a+b` is a column
/// `a` in a file that also has `b`, since `a` alone could be anything.
const NAMES: [(Field, &str, &str); 16] = [
    // Beside a comment's id, `post_id` is not its id.
    (Field::Id, "id", "id comment_id post_id cid"),
    (
        Field::Author,
        "author",
        "author_name+date_gmt author username user comment_author author_display_name author_name \
         author.username user.username user.login account.acct name author_id user_id",
    ),
    (
        Field::AuthorId,
        "author_id",
        "author_id author_channel_id author_channel_id.value channel+cid user_id author+date_gmt",
    ),
    (Field::Time, "time", "time+date time+day"),
    (
        Field::Date,
        "date",
        "comment_date_gmt date_gmt date created_at created_utc comment_date published_at time_parsed timestamp \
         date_time created published time day+time",
    ),
    // Beside a comment, a title is usually that of the page, and would make all comments look alike.
    (Field::Title, "title", "title+selftext title+num_comments+body+url"),
    (
        Field::Content,
        "content",
        "content text body selftext comment_content content.raw content.rendered text_original text_display raw \
         cooked comment_text comment_body comment title+num_comments",
    ),
    (Field::Link, "link", "url+selftext url+num_comments+title"),
    (
        Field::Thread,
        "thread",
        "thread topic thread_id topic_id link_id submission_id comment_post_id post+date_gmt video_id \
         post_id+date_gmt post_id+comment_author post_id+created_utc",
    ),
    (Field::Parent, "parent", "parent parent_id comment_parent parent_comment_id in_reply_to_id is_reply_to"),
    (Field::Number, "post_number", "post_number+reply_to_post_number post_number+raw post_number+cooked"),
    (Field::ParentNumber, "reply_to_post_number", "reply_to_post_number"),
    (Field::Label, "label", "label class"),
    (Field::Status, "status", "comment_approved status+date_gmt approved moderation_status"),
    (Field::AccountCreatedAt, "account_created_at", "account_created_at author_created_utc user_created_at"),
    (Field::Reputation, "reputation", "reputation karma"),
];

/// Anteroom's own names. Any other is a guess at another program's meaning, and a value under it that makes no
/// sense is noted where one under these is refused.
const OWN: &str = "id comment_id post_id author username user date created_at content text body thread topic \
                   thread_id topic_id parent parent_id label class account_created_at reputation karma";

/// The column that a data frame's index becomes, where JSON keeps it apart from the values.
pub const INDEX: &str = "index";

/// Keys that only wrap a record's fields.
const WRAPPERS: [&str; 5] = ["snippet", "topLevelComment", "data", "attributes", "_source"];

struct Known {
    name: &'static str,
    folded: String,
    beside: Vec<String>,
    own: bool,
}

static KNOWN: LazyLock<[Vec<Known>; NAMES.len()]> = LazyLock::new(|| {
    let known = |entry: &'static str| {
        let mut parts = entry.split('+');
        let name = parts.next().unwrap_or(entry);
        let own = OWN.split_whitespace().any(|own| own == entry);
        Known { name, folded: folded_name(name), beside: parts.map(folded_name).collect(), own }
    };
    NAMES.map(|(_, _, names)| names.split_whitespace().map(known).collect())
});

impl Field {
    pub const COUNT: usize = NAMES.len();

    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|(field, ..)| *field)
    }

    pub fn key(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub fn own_names(self) -> impl Iterator<Item = &'static str> {
        KNOWN[self as usize].iter().filter(|known| known.own).map(|known| known.name)
    }

    fn named(name: &str) -> Option<Self> {
        let name = folded_name(name);
        Self::all().find(|field| field.own_names().chain([field.key()]).any(|own| folded_name(own) == name))
    }
}

pub fn is_wrapper(key: &str) -> bool {
    WRAPPERS.contains(&key)
}

/// `snippet.videoId` is `videoid`.
fn bare(mut name: &str) -> String {
    while let Some((_, rest)) = name.split_once('.').filter(|(first, _)| is_wrapper(first)) {
        name = rest;
    }
    folded_name(name)
}

/// Whether a column might be read, whatever else the file has.
pub fn is_known(name: &str) -> bool {
    let name = bare(name);
    KNOWN.iter().flatten().any(|known| known.folded == name)
}

/// A data frame's row numbers, which have no name of their own.
pub fn is_index(name: &str) -> bool {
    name.is_empty() || name.starts_with("Unnamed: ")
}

/// The columns that a person chose. An empty name chooses none.
#[derive(Clone, Default)]
pub struct Assigned(Vec<(Field, String)>);

impl Assigned {
    pub fn new(columns: &BTreeMap<String, String>) -> Result<Self, String> {
        let mut assigned = Self::default();
        for (name, column) in columns {
            let field = Field::named(name).ok_or_else(|| {
                let fields: Vec<&str> = Field::all().map(Field::key).collect();
                format!("a column cannot be read as {}. Use one of {}", shown(name), fields.join(", "))
            })?;
            if assigned.of(field).is_some() {
                return Err(format!("two columns are chosen as the {}. Choose one", field.key()));
            }
            assigned.0.push((field, column.trim().to_owned()));
        }
        Ok(assigned)
    }

    pub fn of(&self, field: Field) -> Option<&str> {
        self.0.iter().find(|(chosen, _)| *chosen == field).map(|(_, column)| column.as_str())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn includes(&self, name: &str) -> bool {
        self.0.iter().any(|(_, column)| bare(column) == bare(name))
    }

    /// A chosen column that is not among `names`.
    pub fn absent_from(&self, names: &[String]) -> Option<&str> {
        let mut columns = self.0.iter().map(|(_, column)| column.as_str());
        columns.find(|column| !column.is_empty() && position(names, column).is_none())
    }
}

fn position(names: &[String], column: &str) -> Option<usize> {
    let folded = bare(column);
    let number = || folded.strip_prefix("column")?.parse::<usize>().ok()?.checked_sub(1);
    (names.iter().position(|name| name == column && !name.is_empty()))
        .or_else(|| names.iter().position(|name| bare(name) == folded && !folded.is_empty()))
        .or_else(|| number().filter(|index| *index < names.len()))
}

/// Where one field is.
#[derive(Clone, Default)]
pub struct Place {
    /// The first with a value counts.
    pub columns: Vec<usize>,
    /// The name that the first was found by, if it is one of the table's.
    pub name: &'static str,
    pub guessed: bool,
}

#[derive(Clone, Default)]
pub struct Places([Place; Field::COUNT]);

impl Places {
    /// `mixed` says that the names come from records which need not all have the same ones.
    pub fn among(names: &[String], assigned: &Assigned, mixed: bool) -> Self {
        let mut index = HashMap::new();
        for (column, name) in names.iter().enumerate() {
            index.entry(bare(name)).or_insert(column);
        }
        let mut places = Self::default();
        for (field, chosen) in &assigned.0 {
            let column = position(names, chosen);
            let usual = |known: &&Known| column.is_some() && index.get(&known.folded) == column.as_ref();
            let name = KNOWN[*field as usize].iter().find(usual).map_or("", |known| known.name);
            places.0[*field as usize] = Place { columns: column.into_iter().collect(), name, guessed: false };
        }
        let has = |name: &String| {
            index.contains_key(name) || assigned.0.iter().any(|(field, _)| field.key() == name)
        };
        for field in Field::all().filter(|field| assigned.of(*field).is_none()) {
            let mut found = KNOWN[field as usize].iter().filter_map(|known| {
                let column = *index.get(&known.folded)?;
                let free = known.beside.iter().all(has) && places.field_of(column).is_none();
                free.then_some((known, column))
            });
            let Some((first, column)) = found.next() else { continue };
            // A submission has its text in another column than a comment, and a date may be missing in one form.
            let stands_in = |known: &Known| {
                matches!(field, Field::Content | Field::Date)
                    && (mixed || !first.own || known.name == "selftext")
            };
            let others = found.filter(|(known, _)| stands_in(known)).map(|(_, column)| column);
            let columns = [column].into_iter().chain(others).collect();
            places.0[field as usize] = Place { columns, name: first.name, guessed: !first.own };
        }
        let replies_by_row =
            places.has(Field::Parent) && !places.has(Field::Id) && assigned.of(Field::Id).is_none();
        if replies_by_row
            && names.first().is_some_and(|name| is_index(name) || (mixed && name == INDEX))
            && places.field_of(0).is_none()
        {
            places.0[Field::Id as usize] = Place { columns: vec![0], name: "", guessed: true };
        }
        places
    }

    pub fn of(&self, field: Field) -> &Place {
        &self.0[field as usize]
    }

    pub fn has(&self, field: Field) -> bool {
        !self.of(field).columns.is_empty()
    }

    pub fn field_of(&self, column: usize) -> Option<Field> {
        Field::all().find(|field| self.of(*field).columns.contains(&column))
    }

    pub fn found(&self) -> usize {
        Field::all().filter(|field| self.has(*field)).count()
    }

    /// A field without which there are no posts.
    pub fn lacking(&self) -> Option<Field> {
        [Field::Author, Field::Content].into_iter().find(|field| !self.has(*field))
    }
}
