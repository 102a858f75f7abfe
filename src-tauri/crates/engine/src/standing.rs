//! What an account has in a community that should make a moderator look twice before acting against it.

use crate::capabilities::Hold;
use crate::model::{Account, Approval, Dossier, Presence, Time};
use crate::outcome::{Assessment, Ground, protections};
use crate::rules::Rules;

impl Rules {
    /// As clauses, and empty for a stranger. Being local only keeps the autopilot off, and is no standing.
    pub fn standing(&self, account: &Account) -> Vec<String> {
        self.standing_since(account, None)
    }

    /// The same, with the date that the account's posts give.
    pub fn standing_of(&self, dossier: &Dossier) -> Vec<String> {
        self.standing_since(&dossier.account, posting_since(dossier))
    }

    /// Why the autopilot leaves the account alone, as clauses: its standing, and being local.
    pub fn safeguards(&self, account: &Account) -> Vec<String> {
        self.grounds_in_words(&protections(account, &self.policy), account, None)
    }

    /// [`Assessment::explain`], saying what is true of this account where a ground covers several things.
    pub fn explain_assessment(&self, assessment: &Assessment, dossier: &Dossier) -> String {
        let grounds = self.grounds_in_words(&assessment.reasons, &dossier.account, posting_since(dossier));
        assessment.explain_by(&grounds)
    }

    fn standing_since(&self, account: &Account, since: Option<Time>) -> Vec<String> {
        let mut grounds = protections(account, &self.policy);
        grounds.retain(|ground| *ground != Ground::Local);
        self.grounds_in_words(&grounds, account, since)
    }

    fn grounds_in_words(&self, grounds: &[Ground], account: &Account, since: Option<Time>) -> Vec<String> {
        let posting = || match since {
            Some(since) => format!("they have been posting here since {}", since.format("%B %Y")),
            None => "they have posted here before".to_owned(),
        };
        // On a server, only an approval that a person made has a date or a mark.
        let by_a_person = account.marks.approval.is_some() || account.marks.approved_at.is_some();
        let from_outside = self.capabilities.members_are_local && !account.local;
        let on_a_server = self.capabilities.hold != Hold::OnArrival;
        let mut clauses: Vec<String> = (grounds.iter())
            .map(|ground| match ground {
                Ground::Interacted if from_outside => "they follow or talk to members".into(),
                Ground::Interacted if on_a_server => posting(),
                Ground::Trusted if account.moderator => "they are a moderator".into(),
                Ground::Trusted if account.is_verified() => "they are marked as verified".into(),
                Ground::Trusted if account.approval() != Approval::Approved => {
                    "they are an approved submitter".into()
                }
                Ground::Trusted if by_a_person => "a moderator approved them".into(),
                Ground::Trusted if on_a_server => posting(),
                Ground::Trusted => "they are listed as approved".into(),
                other => other.explain(),
            })
            .collect();
        clauses.dedup();
        clauses
    }
}

/// The date of the first post that is known here and still stands.
fn posting_since(dossier: &Dossier) -> Option<Time> {
    let standing = dossier.posts.iter().filter(|post| post.presence == Presence::Public && !post.private);
    standing.filter(|post| !dossier.is_reported(&post.id)).filter_map(|post| post.created_at).min()
}
