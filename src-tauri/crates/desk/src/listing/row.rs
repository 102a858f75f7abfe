//! What one row of the queue says.

use super::hits::{Sought, unmarked};
use crate::history::Marked;
use crate::place::Place;
use crate::{QueueRow, Result, Target};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::case::{Case, Urgency};
use anteroom_engine::learning::Looks;
use anteroom_engine::model::{Account, AccountId, CommunityId, Report, Time};
use anteroom_engine::plan::{Action, StepKind};
use anteroom_engine::text;
use anteroom_engine::verdict::Reason;
use anteroom_engine::wording::{count, span};
use anteroom_store::Db;
use serde::Serialize;
use std::collections::{HashMap, HashSet};
use ts_rs::TS;

const COMMENT_CHARS: usize = 80;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ListedCase {
    pub community: CommunityId,
    pub account: AccountId,
    pub name: String,
    /// The name again, with what a search found marked.
    pub marked_name: Vec<Marked>,
    /// The case's first post, or in a search the post that matched. Empty if there are no words.
    pub excerpt: Vec<Marked>,
    /// Absent for a search result with nothing open.
    pub urgency: Option<Urgency>,
    /// Where the case stands, in a word or two. A post that is still public is never called held.
    pub state: String,
    /// Why it is here, in a few words. It may be empty.
    pub reason: String,
    /// It is hidden and waits for an approval like any newcomer's, so there is little more to say.
    pub routine: bool,
    pub posts: u32,
    /// When what it is listed for arrived.
    pub since: Option<Time>,
    /// What should make a moderator look twice, as clauses.
    pub standing: Vec<String>,
    pub looks: Option<Looks>,
}

impl ListedCase {
    pub(super) fn target(&self) -> Target {
        Target { community: self.community, account: self.account.clone() }
    }
}

/// What the rows of one community need beyond their stored cases. It reads no account's whole history.
struct Facts {
    place: Place,
    accounts: HashMap<AccountId, Account>,
    reports: Vec<Report>,
    /// Those whose case counts a post as held that the server still shows.
    hold_unsent: HashSet<AccountId>,
}

impl Facts {
    async fn read(db: &mut Db, place: Place, rows: &[&QueueRow]) -> Result<Self> {
        let community = place.id();
        let everyone: Vec<_> = rows.iter().map(|row| row.account.clone()).collect();
        let cases = rows.iter().filter_map(|row| row.case.as_ref());
        let reports: Vec<_> = cases.flat_map(|case| case.reports.iter().cloned()).collect();
        let mut hold_unsent = HashSet::new();
        if place.rules.capabilities.hold != Hold::OnArrival {
            let unsent = db.any_unsent_for(community, &everyone).await?;
            let holds = unsent
                .iter()
                .filter(|stored| stored.step.act.action().map(Action::kind) == Some(StepKind::HoldPost));
            hold_unsent.extend(holds.filter_map(|stored| stored.step.account().cloned()));
        }
        Ok(Self {
            accounts: db
                .accounts(community, &everyone)
                .await?
                .into_iter()
                .map(|a| (a.id.clone(), a))
                .collect(),
            reports: db.reports(community, &reports).await?,
            hold_unsent,
            place,
        })
    }

    fn state(&self, account: &AccountId, case: &Case) -> &'static str {
        match case.urgency {
            Urgency::Stopped => "Stopped",
            Urgency::Expiring => "Expiring",
            Urgency::Complaint => "Complaint",
            Urgency::Spam => "Spam by your rules",
            Urgency::Appeal => "Appeal",
            Urgency::Reported => "Reported",
            Urgency::Exposed => "Still public",
            Urgency::Held if self.hold_unsent.contains(account) => "Hold not sent yet",
            Urgency::Held if case.held == 0 => "Restricted",
            Urgency::Held => "Held",
            Urgency::SignUp => "Sign-up",
            Urgency::Review => "Review",
        }
    }

    fn reason(&self, account: &AccountId, case: &Case) -> String {
        let gate = || case.reasons.iter().map(briefly).collect::<Vec<_>>().join(", ");
        match case.urgency {
            Urgency::Stopped => "a decision needs you".into(),
            Urgency::Expiring => "the server will delete a held post".into(),
            Urgency::Complaint | Urgency::Spam | Urgency::Reported => self.reported_for(account),
            Urgency::Appeal if case.appeal_late => "later than the time allowed".into(),
            Urgency::Held if case.held == 0 => "by the server itself".into(),
            Urgency::SignUp if self.accounts.get(account).is_some_and(Account::is_applicant) => {
                "asks to join".into()
            }
            Urgency::SignUp => "the server asks for a look".into(),
            Urgency::Appeal | Urgency::Exposed | Urgency::Held | Urgency::Review => gate(),
        }
    }

    /// With its category and its reporter's words. A complaint speaks before a report of spam.
    fn reported_for(&self, account: &AccountId) -> String {
        let mut reports: Vec<&Report> =
            self.reports.iter().filter(|report| report.target == *account).collect();
        reports.sort_by_key(|report| {
            (report.may_be_spam(), report.comment.trim().is_empty(), report.created_at)
        });
        let Some(first) = reports.first() else { return String::new() };
        let number = (reports.len() > 1).then(|| count(reports.len(), "report"));
        let category = match first.category.as_str() {
            Report::UNSPECIFIED => None,
            Report::VIOLATION => Some("a broken rule".to_owned()),
            category => Some(text::one_line(category, COMMENT_CHARS)),
        };
        let comment = text::one_line(&first.comment, COMMENT_CHARS);
        let comment = (!comment.is_empty()).then(|| format!("“{comment}”"));
        [number, category, comment].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn row(&self, row: &QueueRow, sought: Option<&Sought>) -> ListedCase {
        let mark = |line: &str| sought.map_or_else(|| unmarked(line), |sought| sought.mark(line));
        let (account, case) = (&row.account, row.case.as_ref());
        let state = case.map_or("No open case", |case| self.state(account, case));
        ListedCase {
            community: row.community,
            account: account.clone(),
            name: row.name.clone(),
            marked_name: mark(&row.name),
            excerpt: mark(&row.excerpt),
            urgency: case.map(|case| case.urgency),
            state: state.to_owned(),
            reason: case.map(|case| self.reason(account, case)).unwrap_or_default(),
            routine: state == "Held" && case.is_some_and(|case| case.reasons == [Reason::AwaitingApproval]),
            posts: case.map_or(0, |case| case.posts.len() as u32),
            since: case.and_then(|case| case.since),
            standing: self.accounts.get(account).map(|a| self.place.rules.standing(a)).unwrap_or_default(),
            looks: None,
        }
    }
}

fn briefly(reason: &Reason) -> String {
    match reason {
        Reason::UnknownAuthor => "unknown author".into(),
        Reason::Spammer => "marked as a spammer".into(),
        Reason::AccountTooNew { age_seconds, .. } => format!("account {} old", span(*age_seconds)),
        Reason::UnknownAge => "age unknown".into(),
        Reason::LowReputation { reputation, .. } => format!("reputation {reputation}"),
        Reason::UnknownReputation => "reputation unknown".into(),
        Reason::AwaitingApproval => "not approved yet".into(),
        Reason::EditedAfterApproval => "edited since it was let through".into(),
        Reason::ByModerator => "a moderator's decision".into(),
        Reason::StillHidden => "hidden on the server".into(),
        Reason::PlatformQueue => "in the server's own queue".into(),
    }
}

pub(super) async fn describe(
    db: &mut Db,
    rows: Vec<QueueRow>,
    sought: Option<&Sought>,
) -> Result<Vec<ListedCase>> {
    let mut facts = HashMap::new();
    for place in Place::matching(db, |listed| rows.iter().any(|row| row.community == listed.id)).await? {
        let own: Vec<&QueueRow> = rows.iter().filter(|row| row.community == place.id()).collect();
        facts.insert(place.id(), Facts::read(db, place, &own).await?);
    }
    Ok(rows.iter().filter_map(|row| Some(facts.get(&row.community)?.row(row, sought))).collect())
}
