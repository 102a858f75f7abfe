//! Steps that act on a review item: flags, claims and queued posts. Each reads the item first, because
//! only an action that it offers may be sent, with its current version.

use super::api::Forum;
use super::facts::Facts;
use super::presence::{ANSWERED, RESTORED, is_set, set};
use super::queue::{Item, Kind, REJECTED};
use super::steps::{item_in, numeric};
use crate::{Failure, Order};
use anteroom_engine::model::{Batch, Dossier, Post, Presence, Report, SanctionKind};
use reqwest::Method;
use serde_json::Value;

const UPHOLD: &[&str] = &["agree_and_keep", "agree_and_keep_hidden", "agree_and_keep_deleted"];
const DISMISS: &[&str] = &["disagree", "disagree_and_keep_deleted"];
const IGNORE: &[&str] = &["ignore_and_do_nothing", "ignore"];

/// What was decided here on members' flags while the post was held, and the forum has yet to hear.
pub(super) fn answer_owed(dossier: &Dossier, post: &Post) -> Option<bool> {
    let answered = dossier
        .reports
        .iter()
        .filter(|report| report.posts.contains(&post.id) && is_set(&report.handles, ANSWERED));
    answered.max_by_key(|report| report.created_at)?.upheld
}

impl Forum {
    pub async fn item<'a>(&'a self, order: &Order<'a>, id: i64) -> Result<(Item, Facts<'a>), Failure> {
        let mut facts = Facts::new(self, std::slice::from_ref(order.dossier), None);
        facts.read_items([id]).await?;
        let item = facts.items.get(&id).cloned();
        Ok((
            item.ok_or_else(|| Failure::Refused("it is no longer in the forum's review queue".into()))?,
            facts,
        ))
    }

    async fn claim_topic(&self, topic: i64) -> Result<(), Failure> {
        let form = [("reviewable_claimed_topic[topic_id]", topic.to_string())];
        let reply = self.attempt(Method::POST, "/reviewable_claimed_topics.json", &form).await?;
        match reply.status {
            409 => Err(Failure::Refused("a colleague has claimed this topic on the forum".into())),
            _ => self.accepted(reply, "let you claim the topic").map(drop),
        }
    }

    fn check_claim(&self, item: &Item) -> Result<(), Failure> {
        match item.claimed_by {
            Some(by) if by != self.me => Err(Failure::Refused(
                "a colleague has claimed this topic on the forum. Leave it to them, or ask them to drop the claim".into(),
            )),
            _ => Ok(()),
        }
    }

    /// Performs the first of `names` that is on offer.
    pub async fn act(&self, item: &Item, names: &[&str]) -> Result<Value, Failure> {
        self.check_claim(item)?;
        let name = item.offer(names).ok_or_else(|| {
            let page = self.link(&format!("/review/{}", item.id)).unwrap_or_default();
            Failure::Refused(format!(
                "the forum does not offer Anteroom that choice here. Decide it at {page}"
            ))
        })?;
        let path = format!("/review/{}/perform/{name}.json", item.id);
        let form = [("version", item.version.to_string())];
        let mut reply = self.attempt(Method::PUT, &path, &form).await?;
        // A forum can require a claim first.
        if let (422, None, Some(topic)) = (reply.status, item.claimed_by, item.topic_id) {
            match self.claim_topic(topic).await {
                Ok(()) => reply = self.attempt(Method::PUT, &path, &form).await?,
                Err(Failure::Refused(_)) => {}
                Err(failure) => return Err(failure),
            }
        }
        // The offer is checked before the version, so losing a race to a colleague usually gives 403.
        if matches!(reply.status, 403 | 404 | 409) {
            return Err(Failure::Unsure("the review item changed at the same moment".into()));
        }
        Ok(self.accepted(reply, "settle the review item")?.json::<Value>()?["reviewable_perform_result"]
            .take())
    }

    /// The item with the post's flags. An earlier release may have stored another of its items in that one's place.
    pub async fn flags_on<'a>(
        &'a self,
        order: &Order<'a>,
        post: &Post,
    ) -> Result<(Item, Facts<'a>), Failure> {
        let (item, mut facts) = self.item(order, item_in(&post.handles)?).await?;
        if item.kind() == Kind::Flagged {
            return Ok((item, facts));
        }
        let id = numeric(&post.id.0)?;
        facts.search_flags(id, numeric(&post.thread.0)?, &order.dossier.account.name).await?;
        let item = facts.item_of(id, Kind::Flagged).cloned();
        Ok((item.ok_or_else(|| Failure::Refused("the post has no flags".into()))?, facts))
    }

    /// Takes a released post's item out of the queue, unless members' flags on it still wait for an answer.
    pub async fn close_hold(&self, order: &Order<'_>, post: &Post) -> Result<bool, Failure> {
        let closing = async {
            let (item, facts) = self.flags_on(order, post).await?;
            let unanswered = facts.reports(&item).iter().any(|report| !report.resolved);
            if item.is_pending() && !unanswered {
                let flagged = item.scores.iter().any(|score| score.is_report() && item.is_open(score));
                let answer = answer_owed(order.dossier, post).filter(|_| flagged);
                self.act(&item, answer.map_or(IGNORE, |upheld| if upheld { UPHOLD } else { DISMISS }))
                    .await?;
            }
            Ok(!unanswered)
        };
        match closing.await {
            // The post is back either way, and the item stays for whoever claimed it.
            Err(Failure::Refused(_)) => Ok(false),
            result => result,
        }
    }

    pub async fn resolve(&self, order: &Order<'_>, upheld: bool) -> Result<Batch, Failure> {
        let report = order.report()?;
        let (mut item, mut facts) = self.item(order, item_in(&report.handles)?).await?;
        let post = report.posts.first().and_then(|id| order.dossier.post(id));
        let closed =
            |report: &Report| Report { resolved: true, upheld: Some(upheld), claim: None, ..report.clone() };
        // The hold is a flag on the same item, and either answer would end it.
        if post.is_some_and(|post| post.presence == Presence::Held) {
            let mut report = closed(report);
            set(&mut report.handles, ANSWERED, true);
            return Ok(Batch { reports: vec![report], ..Batch::default() });
        }
        self.check_claim(&item)?;
        // Unhiding first keeps the forum from lifting a silence along with the flags.
        if let Some(id) = item.post_id.filter(|_| item.hidden && !upheld) {
            self.unhide(id).await?;
            (item, facts) = self.item(order, item.id).await?;
        }
        if item.is_pending() {
            self.act(&item, if upheld { UPHOLD } else { DISMISS }).await?;
        }
        let presence = if item.hidden { Presence::Removed } else { Presence::Public };
        let post = post.filter(|post| post.presence == Presence::Queued);
        Ok(Batch {
            reports: facts.reports(&item).iter().filter(|report| !report.resolved).map(closed).collect(),
            posts: Vec::from_iter(post.map(|post| Post { presence, ..post.clone() })),
            ..Batch::default()
        })
    }

    pub async fn claim(&self, order: &Order<'_>, claim: bool) -> Result<(), Failure> {
        let (item, _) = self.item(order, item_in(&order.report()?.handles)?).await?;
        let topic = item.topic_id.ok_or_else(|| Failure::Refused("it has no topic to claim".into()))?;
        if claim {
            return self.claim_topic(topic).await;
        }
        // Staff can drop anyone's claim.
        self.check_claim(&item)?;
        let path = format!("/reviewable_claimed_topics/{topic}.json");
        self.write(Method::DELETE, &path, &[], "drop the claim").await.map(drop)
    }

    /// A post in the forum's own queue. A rejected one never returns there, but it can still be approved, so
    /// an undo puts it back to waiting in Anteroom alone.
    pub async fn move_queued(
        &self,
        order: &Order<'_>,
        mut post: Post,
        goal: Presence,
    ) -> Result<Batch, Failure> {
        set(&mut post.handles, RESTORED, goal.is_waiting());
        post.presence = if goal.is_waiting() { Presence::Queued } else { goal };
        if goal.is_waiting() {
            return Ok(Batch { posts: vec![post], ..Batch::default() });
        }
        let (item, _) = self.item(order, item_in(&post.handles)?).await?;
        if item.is_published() {
            return Err(Failure::Unsure("somebody published the post at the same moment".into()));
        }
        let mut account = order.dossier.account.clone();
        if goal == Presence::Public {
            if account.sanction(SanctionKind::Silence).is_some() && account.platform_penalty().is_none() {
                return Err(Failure::Refused(
                    "publishing a queued post would also lift the silence on its author. Lift that first"
                        .into(),
                ));
            }
            self.act(&item, &["approve_post", "approve_post_closed"]).await?;
            // The next pull brings it as a new post at the end of its topic.
            (post.presence, post.private) = (Presence::Withdrawn, true);
            account
                .sanctions
                .iter_mut()
                .for_each(|all| all.retain(|known| known.kind != SanctionKind::Silence));
        } else if item.status != REJECTED {
            self.act(&item, &["reject_post"]).await?;
        }
        Ok(Batch { posts: vec![post], accounts: vec![account], ..Batch::default() })
    }
}
