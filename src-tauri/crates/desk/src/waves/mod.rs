//! Similar posts across accounts and communities. A wave only gathers accounts for a person to look at: acting on
//! them is an ordinary decision, and nothing here opens a case or reaches the autopilot.

mod account;
mod list;
mod phrases;
mod profile;
mod view;

pub use account::AccountWave;
pub use anteroom_store::waves::{WaveId, WaveProgress, WaveState};
pub use list::{WavePage, WaveRow};
pub use phrases::WavePhrase;
pub use profile::{WaveShare, WaveTimeline};
pub use view::{WaveAccount, WaveEvidence, WaveView};

use crate::{AlertKind, Decided, Desk, Error, Result, Target};
use anteroom_engine::model::{CommunityId, DecisionId, Post};
use anteroom_engine::text;
use anteroom_engine::wording::count;
use anteroom_store::Db;
use anteroom_store::waves::WaveSize;
use chrono::TimeDelta;

const SHOWN_CHARS: usize = 280;
/// A wave that ended longer ago than this is history, not news.
const NEWS: TimeDelta = TimeDelta::days(3);

crate::api::calls! {
    waves(community: Option<CommunityId>, state: WaveState, limit: u32) -> WavePage;
    count_waves(community: Option<CommunityId>) -> u32;
    wave(id: WaveId) -> Option<WaveView>;
    account_wave(target: Target) -> Option<AccountWave>;
    spare_in_wave(id: WaveId, accounts: Vec<Target>, decision: Option<DecisionId>) -> ();
    dismiss_wave(id: WaveId) -> ();
    reopen_wave(id: WaveId) -> ();
    wave_phrases(id: WaveId) -> Vec<WavePhrase>;
    add_wave_phrase(community: CommunityId, phrase: String) -> Decided;
}

/// Indexes up to `limit` more posts, in a transaction of its own. Returns whether the index is up to date.
pub(crate) async fn index_more(desk: &Desk, limit: u32) -> Result<bool> {
    let mut db = desk.store.read().await?;
    let backlog = db.wave_backlog().await?;
    if backlog == 0 && !db.waves_need_tidying().await? {
        return Ok(true);
    }
    drop(db);

    let mut db = desk.store.write().await?;
    let mut news = Vec::new();
    for id in db.index_for_waves(limit).await? {
        let size = db.wave_size(id).await?;
        if size.latest_at.is_some_and(|at| desk.now() - at < NEWS)
            && db.wave(id).await? == Some((id, WaveState::Open))
        {
            news.push(size);
        }
    }
    let done = db.wave_backlog().await? == 0;
    if backlog > 0 {
        db.commit().await?
    } else {
        db.commit_quietly().await?
    }
    announce(desk, &news);
    Ok(done)
}

fn announce(desk: &Desk, news: &[WaveSize]) {
    let parts = news.iter().flat_map(|size| &size.accounts);
    let Some((first, _)) = parts.clone().next() else { return };
    let community = parts.clone().all(|(community, _)| community == first).then_some(*first);
    let title = if news.len() == 1 { "A new wave".into() } else { count(news.len(), "new wave") };
    let accounts = count(parts.map(|(_, accounts)| accounts).sum::<u32>(), "account");
    desk.alert(AlertKind::Wave, community, title, format!("{accounts} are posting alike."));
}

/// The start of a post, on one line. Direction overrides are dropped, as they would reorder the marks on it.
fn shown_text(post: &Post) -> String {
    let text = text::shorten(&text::plain(post), SHOWN_CHARS).replace('\n', " ");
    text.replace(|c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'), "")
}

impl Desk {
    /// Leaves these accounts out of a wave that is being cleared, so that they no longer keep it open. Undoing
    /// `decision` takes that back.
    pub async fn spare_in_wave(
        &self,
        id: WaveId,
        accounts: Vec<Target>,
        decision: Option<DecisionId>,
    ) -> Result<()> {
        let (mut db, id) = self.change_wave(id).await?;
        let accounts: Vec<_> =
            accounts.into_iter().map(|target| (target.community, target.account)).collect();
        db.spare_in_wave(id, &accounts, decision).await?;
        self.publish(db).await
    }

    /// "Not spam": the wave, and whatever joins it later, is never listed as open again. No account is approved.
    pub async fn dismiss_wave(&self, id: WaveId) -> Result<()> {
        let (mut db, id) = self.change_wave(id).await?;
        db.set_wave_dismissed(id, true).await?;
        self.publish(db).await
    }

    /// Takes back a dismissal, and the sparing of any account without a decision.
    pub async fn reopen_wave(&self, id: WaveId) -> Result<()> {
        let (mut db, id) = self.change_wave(id).await?;
        db.reopen_wave(id).await?;
        self.publish(db).await
    }

    async fn change_wave(&self, id: WaveId) -> Result<(Db, WaveId)> {
        let mut db = self.store.write().await?;
        let (id, _) = db.wave(id).await?.ok_or_else(|| Error::not_found("that is no longer a wave"))?;
        Ok((db, id))
    }
}
