//! A saved list of reports, each with its two accounts and its posts inside it, as a server's admin API gives
//! them. The e-mail and IP addresses in it are never read.

use super::conventions::{Conventions, Written};
use super::entry::Fault;
use super::fields::{self, Fields};
use super::source::trimmed;
use anteroom_engine::model::{Account, AccountId, Media, Post, Record, Report, Time};

pub struct Unpacker<'a> {
    pub conventions: &'a mut Conventions,
    pub line: u64,
}

impl Unpacker<'_> {
    pub fn records(&mut self, report: &Fields) -> Result<Vec<Record>, Fault> {
        let (reporter, target) = (self.account(report, "account")?, self.account(report, "target_account")?);
        let posts =
            report.list("statuses")?.into_iter().map(|raw| self.post(&Fields::parse(raw)?, &target.id));
        let posts: Vec<Post> = posts.collect::<Result<_, _>>()?;
        // A report that another server forwards is always "other".
        let category = match report.id::<String>("category")?.as_deref().unwrap_or("other") {
            "other" if !report.list("rules")?.is_empty() => "violation".into(),
            "other" if !reporter.local => Report::UNSPECIFIED.into(),
            category => category.to_lowercase(),
        };
        let report = Report {
            id: report.required_id("id")?,
            reporter: reporter.id.clone(),
            target: target.id.clone(),
            category,
            posts: posts.iter().map(|post| post.id.clone()).collect(),
            created_at: self.time(report)?,
            comment: report.prose("comment")?.unwrap_or_default(),
            resolved: report.flag("action_taken")?.unwrap_or_default(),
            ..Report::default()
        };
        let accounts = [reporter, target].map(Record::Account).into_iter();
        Ok(accounts.chain(posts.into_iter().map(Record::Post)).chain([Record::Report(report)]).collect())
    }

    fn time(&mut self, record: &Fields) -> Result<Option<Time>, Fault> {
        let text = record.text("created_at")?.unwrap_or_default();
        Ok(self.conventions.time(Written { field: "created_at", text: trimmed(&text), line: self.line })?)
    }

    fn account(&mut self, report: &Fields, key: &str) -> Result<Account, Fault> {
        let account = Fields::parse(report.raw(key).ok_or_else(|| fields::missing(key))?)?;
        let (name, server): (String, Option<String>) =
            (account.required_id("username")?, account.id("domain")?);
        Ok(Account {
            name: server.as_ref().map_or(name.clone(), |server| format!("{name}@{server}")),
            created_at: self.time(&account)?,
            local: server.is_none(),
            server,
            ..Account::new(account.required_id::<AccountId>("id")?)
        })
    }

    fn post(&mut self, status: &Fields, author: &AccountId) -> Result<Post, Fault> {
        let medium = |raw| {
            let item = Fields::parse(raw)?;
            let (blurhash, description) = (item.prose("blurhash")?, item.prose("description")?);
            Ok::<_, String>(Media { blurhash, description, url: item.prose("url")? })
        };
        Ok(Post {
            id: status.required_id("id")?,
            thread: status.required_id("id")?,
            author: author.clone(),
            created_at: self.time(status)?,
            title: status.prose("spoiler_text")?,
            content: status.prose("content")?.unwrap_or_default(),
            url: status.prose("url")?,
            media: status.list("media_attachments")?.into_iter().map(medium).collect::<Result<_, _>>()?,
            private: matches!(status.text("visibility")?.as_deref(), Some("private" | "direct")),
            ..Post::default()
        })
    }
}
