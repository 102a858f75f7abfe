//! A step of any kind, as the outbox and the journal keep it. The released [`Step`] can only be an action on an account.

use super::{Act, Action, Basis, Changing, Measure, ServerMeasure, Step, StepKind};
use crate::model::{AccountId, CommunityId, Domain, Dossier, PostId, ReportId, Time, is_default};
use crate::rules::Rules;
use serde::{Deserialize, Serialize};

/// Whom or what a step concerns. Steps on one subject are sent in order.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Subject {
    Account(AccountId),
    Server(Domain),
    Community,
}

impl Subject {
    pub fn account(&self) -> Option<&AccountId> {
        if let Self::Account(account) = self { Some(account) } else { None }
    }

    pub fn server(&self) -> Option<&Domain> {
        if let Self::Server(server) = self { Some(server) } else { None }
    }

    /// The released types write the community as an empty id.
    fn of(account: AccountId) -> Self {
        if account.0.is_empty() { Self::Community } else { Self::Account(account) }
    }
}

/// What a moderator chose for a sanction to refer to.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Citation {
    /// `None` cites no report.
    pub report: Option<ReportId>,
    /// The post that a warning is about, where the platform warns about one. It is still there when the warning goes.
    #[serde(skip_serializing_if = "is_default")]
    pub post: Option<PostId>,
}

impl Citation {
    pub(super) const NO_REPORT: &str = "It cites no report, so they are shown no reported post.";
}

/// Its other fields are as in [`Step`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub struct AnyStep {
    pub community: CommunityId,
    pub subject: Subject,
    pub act: Act,
    /// Absent where nobody chose.
    pub cites: Option<Citation>,
    pub reversible: bool,
    pub destroys: bool,
    pub summary: String,
    pub side_effects: Vec<String>,
    pub basis: Basis,
}

impl From<Step> for AnyStep {
    fn from(step: Step) -> Self {
        let Step { community, account, action, reversible, destroys, summary, side_effects, basis } = step;
        let (subject, act) = (Subject::of(account), action.into());
        Self { community, subject, act, cites: None, reversible, destroys, summary, side_effects, basis }
    }
}

impl AnyStep {
    /// `None` for a measure.
    pub fn into_step(self) -> Option<Step> {
        let Self { community, subject, act, reversible, destroys, summary, side_effects, basis, .. } = self;
        let Act::Action(action) = act else { return None };
        let account = subject.account().cloned().unwrap_or_default();
        Some(Step { community, account, action, reversible, destroys, summary, side_effects, basis })
    }

    pub fn account(&self) -> Option<&AccountId> {
        self.subject.account()
    }

    /// The server that it concerns, and what it does there.
    pub fn on_server(&self) -> Option<(&Domain, &ServerMeasure)> {
        let Act::Server(measure) = &self.act else { return None };
        Some((self.subject.server()?, measure))
    }

    /// What it changes, within its account or community. Two decisions that change one thing are undone newest first.
    pub fn changes(&self) -> String {
        match &self.subject {
            Subject::Server(server) => format!("server {server}"),
            _ => self.act.changes(),
        }
    }

    /// Goes on without an earlier step of its decision. A report that was not filed anew is no longer cited, or the
    /// server would repeat the reporter's reason.
    pub fn do_without(&mut self, skipped: &Act) {
        if let Act::Measure(Measure::FileReport { report, .. }) = skipped
            && let Some(cites) = &mut self.cites
            && cites.report.take_if(|cited| cited == report).is_some()
            // The planner says first what the citation shows them.
            && let Some(shown) = self.side_effects.first_mut()
        {
            *shown = Citation::NO_REPORT.into();
        }
    }

    /// The acts that take back these steps, in the order to send them. Irreversible steps have none.
    pub fn inverse<'a>(done: impl DoubleEndedIterator<Item = &'a Self>) -> Vec<(&'a Self, Act)> {
        let reversible = done.rev().filter(|step| step.reversible);
        let mut inverse: Vec<_> = reversible.filter_map(|step| Some((step, step.act.inverse()?))).collect();
        // Restoring a post can close its reports, so they are reopened last.
        inverse.sort_by_key(|(_, act)| act.is(StepKind::ReopenReport));
        inverse
    }
}

impl Rules {
    /// The step for a measure, as the dossier stands just before it.
    pub fn measure_step(&self, community: CommunityId, dossier: &Dossier, measure: Measure) -> AnyStep {
        let ability = self.powers().ability(measure.kind());
        AnyStep {
            community,
            subject: Subject::Account(dossier.account.id.clone()),
            cites: None,
            reversible: measure.is_mark() || ability.is_some_and(|ability| ability.reversible),
            destroys: false,
            summary: measure.describe(dossier),
            side_effects: ability.map(|it| it.side_effects_on(&dossier.account, None)).unwrap_or_default(),
            basis: Basis::default(),
            act: measure.into(),
        }
    }

    /// The step for an act on an account, which is then applied. For a server, see [`Rules::take_server_step`].
    pub fn take_any_step(
        &self,
        community: CommunityId,
        changing: &mut Changing,
        act: Act,
        now: Time,
    ) -> Option<AnyStep> {
        match act {
            Act::Action(action) => Some(self.take_step(community, changing, action, now).into()),
            Act::Measure(measure) => {
                let step = self.measure_step(community, changing.dossier(), measure);
                changing.apply_act(&step.act, &self.capabilities, now);
                Some(step)
            }
            Act::Server(_) => None,
        }
    }
}

/// The stored form. An action on an account is spelled as a [`Step`] is.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Written {
    community: CommunityId,
    #[serde(skip_serializing_if = "is_default")]
    account: Option<AccountId>,
    #[serde(skip_serializing_if = "is_default")]
    server: Option<Domain>,
    #[serde(skip_serializing_if = "is_default")]
    action: Option<Action>,
    #[serde(skip_serializing_if = "is_default")]
    measure: Option<Measure>,
    #[serde(skip_serializing_if = "is_default")]
    server_measure: Option<ServerMeasure>,
    #[serde(skip_serializing_if = "is_default")]
    cites: Option<Citation>,
    reversible: bool,
    #[serde(skip_serializing_if = "is_default")]
    destroys: bool,
    summary: String,
    #[serde(skip_serializing_if = "is_default")]
    side_effects: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    basis: Basis,
}

impl From<AnyStep> for Written {
    fn from(step: AnyStep) -> Self {
        let AnyStep { community, subject, act, cites, reversible, destroys, summary, side_effects, basis } =
            step;
        let mut written =
            Self { community, cites, reversible, destroys, summary, side_effects, basis, ..Self::default() };
        match subject {
            Subject::Account(account) => written.account = Some(account),
            Subject::Server(server) => written.server = Some(server),
            Subject::Community => written.account = Some(AccountId::default()),
        }
        match act {
            Act::Action(action) => written.action = Some(action),
            Act::Measure(measure) => written.measure = Some(measure),
            Act::Server(measure) => written.server_measure = Some(measure),
        }
        written
    }
}

impl TryFrom<Written> for AnyStep {
    type Error = &'static str;

    fn try_from(written: Written) -> Result<Self, Self::Error> {
        let Written { community, cites, reversible, destroys, summary, side_effects, basis, .. } = written;
        let (subject, act) = match (
            written.account,
            written.server,
            written.action,
            written.measure,
            written.server_measure,
        ) {
            (Some(account), None, Some(action), None, None) => (Subject::of(account), action.into()),
            (Some(account), None, None, Some(measure), None) => (Subject::of(account), measure.into()),
            (None, Some(server), None, None, Some(measure)) => {
                (Subject::Server(server), Act::Server(measure))
            }
            _ => return Err("a step does one thing, to one account or one server"),
        };
        Ok(Self { community, subject, act, cites, reversible, destroys, summary, side_effects, basis })
    }
}
