//! What a platform has told of an account, a post or a report, in a moderator's words.

use crate::model::{Account, AccountSign, Dossier, PostSign, Presence, ReportSign};
use crate::verdict::{Judged, Reason};

const ON_ACCOUNTS: [(AccountSign, &str); 4] = [
    (AccountSign::ServerBlocked, "Their whole server is blocked here. They return if that block is lifted."),
    (
        AccountSign::ServerMayBeBlocked,
        "Their whole server may be blocked here instead, which this sign-in cannot see. Then they return when \
         that block is lifted.",
    ),
    (AccountSign::ServerLimited, "Their whole server is limited here."),
    (
        AccountSign::ServerMayBeLimited,
        "A colleague has limited them, or their whole server is limited here: this sign-in cannot see which.",
    ),
];

impl Judged<'_> {
    /// Its reasons as clauses, each as exact as what is known of this post.
    pub fn reasons_in_words(&self) -> Vec<String> {
        self.verdict.reasons.iter().map(|reason| self.explain(reason)).collect()
    }

    pub(crate) fn explain(&self, reason: &Reason) -> String {
        let post = self.post;
        let exact = match reason {
            Reason::PlatformQueue => {
                post.queue_reason().map(|why| format!("the server is keeping it for approval, because {why}"))
            }
            Reason::StillHidden if post.has(PostSign::HiddenByPlatform) => {
                Some("the server hid it by itself".into())
            }
            Reason::EditedAfterApproval if post.has(PostSign::HoldUndone) => {
                Some("nobody has approved it since it was held".into())
            }
            _ => None,
        };
        exact.unwrap_or_else(|| reason.explain())
    }
}

/// What has happened to the waiting posts since they were held.
pub(crate) fn on_holds(waiting: &[Judged]) -> impl Iterator<Item = String> {
    let remarks = [
        (PostSign::HoldUndone, "The author undid a hold, or the server did. That post is public again."),
        (
            PostSign::HoldExpired,
            "The server deleted a post that stayed held too long. Approving restores it.",
        ),
    ];
    let applies = |(sign, _): &(PostSign, &str)| waiting.iter().any(|judged| judged.post.has(*sign));
    remarks.into_iter().filter(applies).map(|(_, remark)| remark.to_owned())
}

pub(crate) fn on_sign_up(account: &Account) -> String {
    let because = account.queue_reason().map(|why| format!(", because {why}")).unwrap_or_default();
    match (account.has(AccountSign::AlreadyMember), account.has(AccountSign::AddressUnconfirmed)) {
        (true, _) => format!("They have joined already, and the server asks for a look at them{because}."),
        (_, true) => "They are asking to join, and have not confirmed their e-mail address.".to_owned(),
        _ => "They are asking to join.".to_owned(),
    }
}

pub(crate) fn on_account(dossier: &Dossier, waiting: &[Judged]) -> Vec<String> {
    let account = &dossier.account;
    let mut remarks = Vec::new();
    if let Some(penalty) = account.platform_penalty() {
        let (_, did, noun) = penalty.kind.words();
        remarks
            .push(format!("The server {} them by itself. Approving lifts the {noun}.", did.to_lowercase()));
    }
    let hold_matters = waiting.iter().any(|judged| judged.presence != Presence::Queued);
    let others = [
        (
            dossier.open_reports().any(|report| report.has(ReportSign::EvidenceOnServer)),
            "A report has no posts attached: look on the server.",
        ),
        (
            hold_matters && account.has(AccountSign::CannotBeTold),
            "Their server takes no messages from this one, so they cannot be told of a hold, or appeal.",
        ),
        (
            hold_matters && account.has(AccountSign::CannotBeHeard),
            "You have blocked them or their server, so an appeal would not reach you.",
        ),
    ];
    let all = ON_ACCOUNTS.map(|(sign, remark)| (account.has(sign), remark)).into_iter().chain(others);
    remarks.extend(all.filter(|(applies, _)| *applies).map(|(_, remark)| remark.to_owned()));
    remarks
}
