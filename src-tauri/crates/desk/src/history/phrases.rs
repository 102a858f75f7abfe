//! A community's known phrases, and what each would have matched.

use super::indexes::Freshness;
use super::thresholds::posts_at;
use crate::place::Place;
use crate::{Decided, Desk, Result};
use anteroom_connectors::files::{self, ReadOptions};
use anteroom_engine::backtest::{ByTruth, Highlight};
use anteroom_engine::model::{CommunityId, Label, PostId, ThreadId, Time};
use anteroom_engine::policy::{MIN_PHRASE_BYTES, Policy};
use anteroom_engine::text::comparable;
use serde::Serialize;
use std::collections::HashSet;
use std::path::PathBuf;
use ts_rs::TS;

const STARTER: &str = include_str!("starter.txt");
/// Of each truth.
const POSTS_LISTED: u32 = 12;
/// Matches are shown before a phrase is long enough to save, so that one sees it narrow.
const LEAST_BYTES_TRIED: usize = 3;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PhraseList {
    /// Those that match good posts first, and then the newest.
    pub phrases: Vec<CountedPhrase>,
    /// The starter phrases that the community does not have.
    pub starter: Vec<CountedPhrase>,
    /// How many of its latest posts they were tried on.
    pub searched: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct CountedPhrase {
    pub phrase: String,
    pub matches: ByTruth,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PhraseTrial {
    /// As it would be saved.
    pub phrase: String,
    /// Why it cannot be added.
    pub problem: Option<String>,
    /// It is long enough to have been looked for.
    pub tried: bool,
    pub searched: u32,
    pub matches: ByTruth,
    /// Good ones first.
    pub posts: Vec<PhraseMatch>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PhraseMatch {
    pub post: PostId,
    pub thread: ThreadId,
    pub author: String,
    pub created_at: Option<Time>,
    pub truth: Option<Label>,
    pub text: Highlight,
}

/// What adding phrases would do in one community.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PhrasePreview {
    /// How many it does not have yet.
    pub added: u32,
    /// Those of them that match a good post there.
    pub risky: Vec<String>,
    pub cases_changed: u32,
    /// The accounts that the autopilot would act on straight away.
    pub automatic: u32,
}

/// Text selected in a post can span lines, and a list has one phrase a line.
fn on_one_line(phrase: &str) -> String {
    phrase.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn spellings(policy: &Policy) -> HashSet<String> {
    policy.reports.phrases.iter().map(|phrase| comparable(phrase)).collect()
}

fn edited(mut policy: Policy, add: &[String], remove: &[String]) -> Policy {
    policy.reports.phrases.retain(|phrase| !remove.contains(phrase));
    let mut known = spellings(&policy);
    policy.reports.phrases.extend(
        add.iter().map(|phrase| on_one_line(phrase)).filter(|phrase| known.insert(comparable(phrase))),
    );
    policy
}

impl Desk {
    async fn saved_policy(&self, community: CommunityId) -> Result<Policy> {
        Ok(Place::load(&mut self.store.read().await?, community).await?.community.policy)
    }

    pub async fn phrase_list(&self, community: CommunityId) -> Result<PhraseList> {
        let policy = self.saved_policy(community).await?;
        let index = self.phrase_index(community, Freshness::Current).await?;
        let saved = policy.reports.phrases.len();
        let all = edited(policy, &STARTER.lines().map(String::from).collect::<Vec<_>>(), &[]).reports.phrases;
        let counted =
            index.tally(&all).into_iter().zip(all).map(|(matches, phrase)| CountedPhrase { phrase, matches });
        let mut phrases: Vec<CountedPhrase> = counted.collect();
        let starter = phrases.split_off(saved);
        phrases.reverse();
        phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.matches.ok));
        Ok(PhraseList { phrases, starter, searched: index.posts() })
    }

    pub async fn try_phrase(&self, community: CommunityId, phrase: String) -> Result<PhraseTrial> {
        let phrase = on_one_line(&phrase);
        let folded = comparable(&phrase);
        let valid = Policy::validate_phrase(&phrase).is_ok();
        let problem = if !valid && folded.chars().count() < MIN_PHRASE_BYTES {
            Some("Too short to be safe: it would match too much. Add a word or two.".to_owned())
        } else if spellings(&self.saved_policy(community).await?).contains(&folded) {
            Some("This community already has that phrase.".to_owned())
        } else {
            (!valid).then(|| "Too long for a phrase. Keep the part that repeats.".to_owned())
        };
        let index = self.phrase_index(community, Freshness::AsLastRead).await?;
        let tried = folded.len() >= LEAST_BYTES_TRIED;
        let (matches, listed) = if tried { index.matches(&phrase, POSTS_LISTED) } else { Default::default() };

        let db = &mut self.store.read().await?;
        let mut stored = posts_at(db, listed.iter().map(|(sequence, _)| *sequence).collect()).await?;
        let authors: Vec<_> = stored.values().map(|post| post.author.clone()).collect();
        let authors = db.accounts(community, &authors).await?;
        let posts = listed.into_iter().filter_map(|(sequence, truth)| {
            let post = stored.remove(&sequence)?;
            let author = authors.iter().find(|author| author.id == post.author)?.name().to_owned();
            let text = Highlight::of(&post, &phrase);
            Some(PhraseMatch {
                post: post.id,
                thread: post.thread,
                author,
                created_at: post.created_at,
                truth,
                text,
            })
        });
        Ok(PhraseTrial { posts: posts.collect(), phrase, problem, tried, searched: index.posts(), matches })
    }

    pub async fn preview_phrases(&self, community: CommunityId, add: Vec<String>) -> Result<PhrasePreview> {
        let saved = self.saved_policy(community).await?;
        let before = saved.reports.phrases.len();
        let policy = edited(saved, &add, &[]);
        let added = policy.reports.phrases[before..].to_vec();
        let effect = self.preview_policy(community, policy).await?;
        let matches = self.phrase_index(community, Freshness::Current).await?.tally(&added);
        let risky =
            added.iter().zip(matches).filter(|(_, matches)| matches.ok > 0).map(|(phrase, _)| phrase.clone());
        Ok(PhrasePreview {
            added: added.len() as u32,
            risky: risky.collect(),
            cases_changed: effect.cases_changed,
            automatic: effect.automatic,
        })
    }

    /// A phrase that the community has in another spelling is not added again.
    pub async fn change_phrases(
        &self,
        community: CommunityId,
        add: Vec<String>,
        remove: Vec<String>,
    ) -> Result<Decided> {
        self.change_policy(community, |policy| Ok(edited(policy, &add, &remove))).await
    }

    pub async fn read_phrases(&self, path: PathBuf) -> Result<Vec<String>> {
        Ok(tokio::task::spawn_blocking(move || files::read_phrases(&path, &ReadOptions::default())).await??)
    }

    pub async fn export_phrases(&self, community: CommunityId, path: PathBuf) -> Result<()> {
        self.refuse_own_file(&path)?;
        let phrases = self.saved_policy(community).await?.reports.phrases;
        // A line that starts with "# " is a comment. The full-width sign is not, and is compared as the same.
        let line = |phrase: &String| match on_one_line(phrase) {
            line if line.starts_with("# ") => line.replacen('#', "＃", 1) + "\n",
            line => line + "\n",
        };
        super::save(&path, phrases.iter().map(line).collect::<String>())
    }
}
