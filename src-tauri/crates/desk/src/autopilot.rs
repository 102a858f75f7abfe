//! Lets the engine's autopilot decide, within the hourly caps, and keeps its record while it is off.

use crate::decisions::Actor;
use crate::place::Place;
use crate::{AlertKind, DecideRequest, Desk, Result};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::model::{CommunityId, Dossier, PostId, PostKind, Presence, Time};
use anteroom_engine::plan::{Intent, StepKind};
use anteroom_engine::wording::count;
use anteroom_store::{Db, TrackRecord};
use chrono::TimeDelta;
use serde::Serialize;
use std::collections::HashSet;
use ts_rs::TS;

const HOUR: TimeDelta = TimeDelta::hours(1);

/// What to know before switching it on.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct AutopilotView {
    /// False where a hold needs no autopilot, or cannot be made.
    pub can_hold: bool,
    /// False where the sanction has no undo.
    pub can_suspend: bool,
    /// Followers can only be seen as none here, so `autopilot.accept_none_seen` is worth asking about.
    pub asks_none_seen: bool,
    /// What it cannot know here.
    pub blind_spots: Vec<String>,
    pub suspensions: TrackRecord,
    pub holds: TrackRecord,
    /// The same in sentences: "It would have suspended 41 accounts; you agreed with 41."
    pub suspensions_record: String,
    pub holds_record: String,
}

fn holds() -> String {
    Intent::HoldPosts { posts: Vec::new() }.kind()
}

fn capped_key(community: CommunityId) -> String {
    format!("capped {community}")
}

pub(crate) async fn is_capped(db: &mut Db, community: CommunityId, now: Time) -> Result<bool> {
    let last_seen: Option<Option<Time>> = db.setting(&capped_key(community)).await?;
    Ok(last_seen.flatten().is_some_and(|at| (now - at).abs() < HOUR))
}

fn in_words(did: &str, record: TrackRecord) -> String {
    let TrackRecord { would_have, agreed, disagreed } = record;
    if would_have == 0 {
        return format!("While it was off, it would have {did} nobody.");
    }
    let disagreed = if disagreed > 0 { format!(" and disagreed with {disagreed}") } else { String::new() };
    format!("It would have {did} {}; you agreed with {agreed}{disagreed}.", count(would_have, "account"))
}

impl AutopilotView {
    pub(crate) async fn of(db: &mut Db, place: &Place) -> Result<Self> {
        let capabilities = &place.rules.capabilities;
        let (against, in_favour) =
            (["spam", "sanction", "answer"], ["approve", "grant_appeal", "approve_post"]);
        let suspensions = db
            .track_record(
                place.id(),
                &Intent::Spam.kind(),
                &against,
                &[&in_favour[..], &["dismiss"]].concat(),
            )
            .await?;
        let holding = [&against[..], &["hold", "hold_posts", "reject_post"]].concat();
        let holds = db.track_record(place.id(), &holds(), &holding, &in_favour).await?;
        Ok(Self {
            can_hold: capabilities.hold == Hold::AfterPublication
                && capabilities.can_undo(StepKind::HoldPost),
            can_suspend: capabilities
                .spam_sanction
                .is_none_or(|sanction| capabilities.can_undo(sanction.into())),
            asks_none_seen: capabilities.members_are_local,
            blind_spots: capabilities.blind_spots.clone(),
            suspensions_record: in_words("suspended", suspensions),
            holds_record: in_words("held the posts of", holds),
            suspensions,
            holds,
        })
    }
}

/// The posts that it would hold now.
async fn posts_to_hold(db: &mut Db, place: &Place, dossier: &Dossier, now: Time) -> Result<Vec<PostId>> {
    let candidates = place.rules.automatic_holds(dossier, |_| false, now);
    let mut answered = HashSet::new();
    for topic in
        dossier.posts.iter().filter(|post| post.kind == PostKind::Topic && candidates.contains(&post.id))
    {
        let replies = db.posts_later(place.id(), &topic.thread, (i64::MIN, 0), 200).await?;
        if replies.iter().any(|reply| reply.author != topic.author && reply.presence == Presence::Public) {
            answered.insert(&topic.id);
        }
    }
    Ok(place.rules.automatic_holds(dossier, |post| answered.contains(&post.id), now))
}

impl Desk {
    /// Returns whether it decided anything.
    pub(crate) async fn run_autopilot(&self, community: CommunityId) -> Result<bool> {
        let mut db = self.store.read().await?;
        let accounts = db.automatic_cases(community).await?;
        let was_capped = is_capped(&mut db, community, self.now()).await?;
        let place = Place::load(&mut db, community).await?;
        let autopilot = place.rules.policy.autopilot.clone();
        let may_hold = place.rules.capabilities.hold == Hold::AfterPublication;
        if (accounts.is_empty() || !(autopilot.suspend || may_hold)) && !was_capped {
            return Ok(false);
        }
        drop(db);

        let (mut db, now) = (self.store.write().await?, self.now());
        let left = |cap: u32, used: u32| cap.saturating_sub(used) as usize;
        let mut holds_left =
            left(autopilot.max_holds_per_hour, db.automatic_since(community, &holds(), now - HOUR).await?.1);
        let mut sanctions_left = Vec::new();
        for intent in [Intent::Spam, Intent::CloseReports] {
            let (used, _) = db.automatic_since(community, &intent.kind(), now - HOUR).await?;
            sanctions_left.push((intent, left(autopilot.max_suspensions_per_hour, used)));
        }
        let (mut decided, mut passed_over, mut would_hold) = (false, 0, Vec::new());
        for account in &accounts {
            let current = place.current_one(&mut db, account, now).await?;
            if current.unsent.iter().any(|stored| stored.state.is_stopped()) {
                continue;
            }
            let sanction = place.rules.automatic_sanction(&current.dossier).filter(|_| autopilot.suspend);
            let room = sanctions_left.iter_mut().find(|(intent, _)| Some(intent) == sanction.as_ref());
            let intent = match room {
                Some((intent, left @ 1..)) => {
                    *left -= 1;
                    intent.clone()
                }
                // Holding is still worth doing for a spammer that the cap leaves to a person.
                capped => {
                    let mut posts = posts_to_hold(&mut db, &place, &current.dossier, now).await?;
                    would_hold.extend((!autopilot.hold && !posts.is_empty()).then(|| account.clone()));
                    passed_over +=
                        u32::from(capped.is_some() || (autopilot.hold && posts.len() > holds_left));
                    posts.truncate(if autopilot.hold { holds_left } else { 0 });
                    holds_left -= posts.len();
                    if posts.is_empty() {
                        continue;
                    }
                    Intent::HoldPosts { posts }
                }
            };
            match self
                .decide_in(
                    &mut db,
                    &DecideRequest::new(community, account.clone(), intent),
                    Actor::Autopilot,
                    now,
                )
                .await
            {
                Ok(made) if made.decision.is_some() => {
                    tracing::info!("{}: autopilot: {}", place.community.name, made.summary.escape_debug());
                    decided = true;
                }
                Err(error) if !error.is_bad_input() => return Err(error),
                _ => {}
            }
        }
        db.note_would_have(community, &holds(), &would_hold, now).await?;
        db.save_setting(&capped_key(community), &(passed_over > 0).then_some(now)).await?;
        if decided || was_capped != (passed_over > 0) {
            db.commit().await?
        } else {
            db.commit_quietly().await?
        }
        if passed_over > 0 && !was_capped {
            let title = format!("The autopilot reached its hourly cap in {}", place.community.name);
            self.alert(
                AlertKind::CapReached,
                Some(community),
                title,
                format!("It has left {} for you.", count(passed_over, "account")),
            );
        }
        Ok(decided)
    }
}
