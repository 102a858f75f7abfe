//! One record of an archive: an account, a post, a report or an appeal.

use super::FileError;
use super::aliases::TIME_OF_DAY;
use super::archive::record_type;
use super::conventions::{self, Conventions, Written};
use super::fields::{self, Fields};
use super::profile;
use super::source::{shown, trimmed};
use anteroom_engine::model::{
    Account, Appeal, Followers, Media, Post, PostId, Presence, Record, Report, SignUp, Time,
};

/// What is wrong with a record: a cause that still needs its line, or an error that has one.
pub enum Fault {
    Cause(String),
    Placed(FileError),
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Cause(cause)
    }
}

impl From<FileError> for Fault {
    fn from(error: FileError) -> Self {
        Self::Placed(error)
    }
}

pub struct Entry<'a> {
    pub fields: Fields<'a>,
    pub line: u64,
    pub conventions: &'a mut Conventions,
}

impl Entry<'_> {
    pub fn record(&mut self) -> Result<Record, Fault> {
        Ok(match record_type(&self.fields)?.as_str() {
            "account" => Record::Account(self.account()?),
            "post" => Record::Post(self.post()?),
            "report" => Record::Report(self.report()?),
            "appeal" => Record::Appeal(self.appeal()?),
            other => {
                return Err(format!("type {} must be account, post, report or appeal", shown(other)).into());
            }
        })
    }

    fn time(&mut self, field: &str) -> Result<Option<Time>, Fault> {
        let text = self.fields.text(field)?.unwrap_or_default();
        Ok(self.conventions.time(Written { field, text: trimmed(&text), line: self.line })?)
    }

    fn number(&mut self, field: &str) -> Result<Option<f64>, Fault> {
        // A JSON number has only one reading, whatever the file's quoted numbers look like.
        let bare = self.fields.raw(field).and_then(|raw| raw.parse::<f64>().ok());
        if let Some(number) = bare.filter(|number| number.is_finite()) {
            return Ok(Some(number));
        }
        let text = self.fields.text(field)?.unwrap_or_default();
        Ok(self.conventions.number(Written { field, text: trimmed(&text), line: self.line })?)
    }

    fn account(&mut self) -> Result<Account, Fault> {
        let (created_at, told_at) = (self.time("created_at")?, self.time("told_at")?);
        let reputation = self.number("reputation")?;
        let fields = &self.fields;
        let is = |name| fields.flag(name).map(Option::unwrap_or_default);
        let count =
            |text: &str| text.strip_suffix(".0").unwrap_or(text).parse().map_err(|_| "is not a count");
        let mut account = Account {
            id: fields.required_id("id")?,
            name: fields.id("name")?.unwrap_or_default(),
            display_name: fields.prose("display_name")?,
            url: fields.prose("url")?,
            server: fields.id("server")?,
            created_at,
            told_at,
            reputation,
            local: fields.flag("local")?.unwrap_or(true),
            moderator: is("moderator")?,
            verified: is("verified")?,
            email_verified: is("email_verified")?,
            phone_verified: is("phone_verified")?,
            approved_submitter: is("approved_submitter")?,
            suspended_at_home: is("suspended_at_home")?,
            approval: fields.choice("approval")?.unwrap_or_default(),
            followers: fields.word("local_followers", count)?.map_or(Followers::Unknown, Followers::Count),
            dealings: fields.flag("local_interactions")?,
            sign_up: fields
                .raw("sign_up")
                .map(sign_up)
                .transpose()
                .map_err(|cause| format!("sign_up: {cause}"))?,
            ..Account::default()
        };
        if let Some(profile) = fields.raw("profile").and_then(profile::read) {
            account.set_profile(&profile);
        }
        account.marks.approved_at = self.time("approved_at")?;
        if let Some(time) = self.time("first_posted_at")? {
            account.set_first_posted_at(time);
        }
        Ok(account)
    }

    fn post(&mut self) -> Result<Post, Fault> {
        let (created_at, edited_at) = (self.time("created_at")?, self.time("edited_at")?);
        let reputation_then = self.number("reputation_then")?;
        let fields = &self.fields;
        let hour = fields.text(TIME_OF_DAY)?.unwrap_or_default();
        let hour = Written { field: "time", text: trimmed(&hour), line: self.line };
        let created_at = created_at.map(|day| self.conventions.at_hour(day, hour));
        let mut post = Post {
            id: fields.required_id("id")?,
            author: fields.required_id("author")?,
            thread: fields.id("thread")?.unwrap_or_default(),
            parent: fields.id("parent")?,
            kind: fields.choice("kind")?.unwrap_or_default(),
            created_at,
            edited_at,
            reputation_then,
            title: fields.prose("title")?,
            content: fields.prose("content")?.unwrap_or_default(),
            format: fields.choice("format").unwrap_or_default().unwrap_or_default(),
            link: fields.prose("link")?,
            url: fields.prose("url")?,
            media: media(fields)?,
            label: fields.word("label", conventions::label)?.flatten(),
            ruling: fields.choice("ruling")?,
            presence: fields
                .choice("presence")?
                .filter(|p: &Presence| outlasts_export(*p))
                .unwrap_or_default(),
            private: fields.flag("private")?.unwrap_or_default(),
            ..Post::default()
        };
        if let Some(time) = self.time("changed_at")? {
            post.set_changed_at(time);
        }
        Ok(post)
    }

    fn report(&mut self) -> Result<Report, Fault> {
        let created_at = self.time("created_at")?;
        let fields = &self.fields;
        let posts = fields
            .list("posts")?
            .into_iter()
            .filter_map(|raw| fields::id::<PostId>("posts", raw).transpose());
        let mut report = Report {
            id: fields.required_id("id")?,
            reporter: fields.required_id("reporter")?,
            target: fields.required_id("target")?,
            category: fields
                .id("category")?
                .map_or(Report::UNSPECIFIED.into(), |word: String| word.to_lowercase()),
            posts: posts.collect::<Result<_, _>>()?,
            created_at,
            comment: fields.prose("comment")?.unwrap_or_default(),
            url: fields.prose("url")?,
            resolved: fields.flag("resolved")?.unwrap_or_default(),
            resolved_by: fields.prose("resolved_by")?,
            upheld: fields.flag("upheld")?,
            ..Report::default()
        };
        for raw in fields.list("judged")? {
            let (post, fingerprint) = judged(raw).map_err(|cause| format!("judged: {cause}"))?;
            report.set_judged_post(&post, &fingerprint);
        }
        Ok(report)
    }

    fn appeal(&mut self) -> Result<Appeal, Fault> {
        Ok(Appeal {
            id: self.fields.required_id("id")?,
            account: self.fields.required_id("account")?,
            text: self.fields.prose("text")?.unwrap_or_default(),
            created_at: self.time("created_at")?.ok_or_else(|| fields::missing("created_at"))?,
            state: self.fields.choice("state")?.unwrap_or_default(),
        })
    }
}

/// Whether a post is gone for a reason that no verdict would bring about again after an import.
pub fn outlasts_export(presence: Presence) -> bool {
    matches!(presence, Presence::RemovedByColleague | Presence::Withdrawn)
}

fn sign_up(raw: &str) -> Result<SignUp, String> {
    let fields = Fields::parse(raw)?;
    Ok(SignUp {
        pending: fields.flag("pending")?.unwrap_or(true),
        reason: fields.prose("reason")?.unwrap_or_default(),
    })
}

fn judged(raw: &str) -> Result<(PostId, String), String> {
    let fields = Fields::parse(raw)?;
    Ok((fields.required_id("post")?, fields.required_id("fingerprint")?))
}

/// `media` says everything that `blurhashes` does and more, so it is read first.
fn media(fields: &Fields) -> Result<Vec<Media>, String> {
    let described = |raw| {
        let item = Fields::parse(raw).map_err(|cause| format!("media: {cause}"))?;
        Ok(Media {
            blurhash: item.prose("blurhash")?,
            url: item.prose("url")?,
            description: item.prose("description")?,
        })
    };
    let hashed = |raw| {
        Ok(Media { blurhash: Some(fields::scalar("blurhashes", raw)?.into_owned()), ..Media::default() })
    };
    match fields.list("media")? {
        items if items.is_empty() => fields.list("blurhashes")?.into_iter().map(hashed).collect(),
        items => items.into_iter().map(described).collect(),
    }
}
