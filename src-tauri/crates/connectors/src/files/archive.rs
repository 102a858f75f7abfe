//! An archive: accounts, posts, reports and appeals in JSON, in any order.

use super::aliases::Aliases;
use super::conventions::{Conventions, Kind, Visit};
use super::dates::Bare;
use super::entry::{Entry, Fault};
use super::fields::Fields;
use super::gaps::Found;
use super::json::{Holds, Items, Shape};
use super::lineage::Lineage;
use super::names::Assigned;
use super::reports::Unpacker;
use super::source::{Source, folded_name, trimmed};
use super::{FileError, Layout, ReadChoices};
use anteroom_engine::model::{Post, Record, ThreadId};
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::LazyLock;

static OWN_KEYS: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let keys = "type id name display_name server url created_at reputation local moderator verified \
                email_verified phone_verified approved_submitter suspended_at_home approval approved_at \
                first_posted_at local_followers local_interactions told_at sign_up author thread parent kind \
                edited_at changed_at title content format link blurhashes media label ruling presence private \
                reputation_then reporter target category posts comment resolved resolved_by upheld judged \
                account state";
    keys.split_whitespace().map(folded_name).collect()
});

/// Whether some record of an archive has this key, however it is spelled.
pub fn is_own_key(key: &str) -> bool {
    OWN_KEYS.contains(&folded_name(key))
}

/// A quick test that passes the keys of nearly every post, and none that could stand in for another.
pub fn is_usual_key(key: &str) -> bool {
    matches!(
        key,
        "type" | "id" | "author" | "thread" | "parent" | "kind" | "created_at" | "title" | "content"
    ) || matches!(key, "label" | "format" | "url" | "link" | "blurhashes" | "media" | "reputation_then")
}

pub fn record_type(fields: &Fields) -> Result<String, String> {
    Ok(fields.required_id::<String>("type")?.to_lowercase())
}

/// All that it takes to read the records from the top.
#[derive(Clone)]
pub struct Volume {
    pub source: Source,
    pub shape: Shape,
    pub assigned: Assigned,
}

impl Volume {
    /// Goes through the records. A bad one is passed over: the real reading reports it in turn.
    pub fn each_record(
        &self,
        mut visit: impl FnMut(&Fields, u64) -> ControlFlow<()>,
    ) -> Result<Aliases, FileError> {
        let (mut items, mut aliases) =
            (Items::open(&self.source, &self.shape)?, Aliases::new(&self.assigned));
        while items.advance()? {
            let Ok(mut fields) = Fields::parse(items.json()) else { continue };
            aliases.apply(&mut fields);
            if visit(&fields, items.line).is_break() {
                break;
            }
        }
        Ok(aliases)
    }

    fn survey(&self, kind: Kind, visit: Visit) -> Result<(), FileError> {
        let names: &[&str] = match kind {
            Kind::Date => {
                &["created_at", "edited_at", "told_at", "approved_at", "first_posted_at", "changed_at"]
            }
            Kind::Number => &["reputation", "reputation_then"],
        };
        let surveyed = self.each_record(|fields, line| {
            let quoted = names.iter().filter(|name| fields.raw(name).is_some_and(|raw| raw.starts_with('"')));
            quoted.filter_map(|name| fields.text(name).ok()?).try_for_each(|text| visit(trimmed(&text), line))
        });
        surveyed.map(drop)
    }
}

/// Reddit puts a kind before an id wherever it points to one. Some files have it before the id too.
fn drop_kinds(post: &mut Post) {
    if post.id.0.starts_with("t1_") || post.id.0.starts_with("t3_") {
        return;
    }
    post.thread = post.thread.0.trim_start_matches("t3_").into();
    let comment = post.parent.take().filter(|parent| !parent.0.starts_with("t3_"));
    post.parent = comment.map(|parent| parent.0.trim_start_matches("t1_").into());
}

pub struct Archive {
    volume: Volume,
    pub items: Items,
    pub aliases: Aliases,
    conventions: Conventions,
    /// Worked out when the first reply without a thread needs it.
    lineage: Option<Lineage>,
    /// The rest of what one report held, the next one last.
    unpacked: Vec<Record>,
    pub found: Found,
}

impl Archive {
    pub fn open(volume: Volume, choices: &ReadChoices) -> Result<Self, FileError> {
        let again = volume.clone();
        let survey = Box::new(move |kind, visit: Visit| again.survey(kind, visit));
        Ok(Self {
            items: Items::open(&volume.source, &volume.shape)?,
            aliases: Aliases::new(&volume.assigned),
            conventions: Conventions::new(&volume.source, choices, Bare::Unix, survey),
            lineage: None,
            unpacked: Vec::new(),
            found: Found::default(),
            volume,
        })
    }

    pub fn layout(&self) -> Layout {
        let format = if self.volume.shape.holds == Holds::Reports { "List of reports" } else { "Archive" };
        let mut notes: Vec<String> =
            self.items.note.clone().into_iter().chain(self.conventions.notes()).collect();
        notes.extend(self.found.partial_text(&self.aliases.ignored()));
        Layout { format: format.into(), notes, ..Layout::default() }
    }

    pub fn next(&mut self) -> Result<Option<Record>, FileError> {
        let source = &self.volume.source;
        if let Some(record) = self.unpacked.pop() {
            return Ok(Some(record));
        } else if !self.items.advance()? {
            return self.aliases.header.absent_choice().map_or(Ok(None), |cause| Err(source.error(cause)));
        }
        let (line, conventions) = (self.items.line, &mut self.conventions);
        let placed = |fault| match fault {
            Fault::Cause(cause) => source.error_at(line, cause),
            Fault::Placed(error) => error,
        };
        let mut fields = Fields::parse(self.items.json()).map_err(|cause| source.error_at(line, cause))?;
        if self.volume.shape.holds == Holds::Reports {
            self.unpacked = Unpacker { conventions, line }.records(&fields).map_err(placed)?;
            self.unpacked.reverse();
            return Ok(self.unpacked.pop());
        }
        let from_reddit = fields.keys().any(|key| key == "link_id") && fields.raw("thread").is_none();
        self.aliases.apply(&mut fields);
        let mut record = Entry { fields, line, conventions }.record().map_err(placed)?;
        if let Record::Post(post) = &mut record {
            if from_reddit {
                drop_kinds(post);
            }
            self.found.add(post, !post.thread.0.is_empty() || post.parent.is_some());
            if post.thread.0.is_empty() {
                post.thread = self.thread_of(post)?;
            }
        }
        Ok(Some(record))
    }

    fn thread_of(&mut self, post: &Post) -> Result<ThreadId, FileError> {
        let Some(parent) = &post.parent else { return Ok(post.id.0.as_str().into()) };
        let lineage = match &mut self.lineage {
            Some(lineage) => lineage,
            unread => unread.insert(Lineage::read(&self.volume)?),
        };
        Ok(lineage.thread_of(&post.id, parent))
    }
}
