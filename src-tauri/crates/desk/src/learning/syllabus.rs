//! Gathers a community's lessons a page at a time: its decisions, its labels, and then what it borrows.

use super::aside;
use super::reading::{accounts_by_id, posts_by_id};
use crate::{Error, Result};
use anteroom_engine::learning::{Lessons, Precedent};
use anteroom_engine::model::{Account, AccountId, CommunityId, DecisionId, Label, Post, PostId, Time};
use anteroom_store::Db;
use std::collections::HashSet;

const PAGE: usize = 100;
/// Of each of spam and good, from all the lenders together.
const MOST_BORROWED: u32 = 400;
const LABELS: [Label; 2] = [Label::Spam, Label::Ok];

struct Found {
    author: Account,
    post: Option<Post>,
    label: Label,
    decided: Option<(DecisionId, Time)>,
}

pub(super) async fn gather(db: &mut Db, community: CommunityId) -> Result<Lessons> {
    let communities = db.communities().await?;
    let own = communities.iter().find(|known| known.id == community);
    let own = own.ok_or_else(|| Error::not_found("that community has been removed"))?;
    let mut lessons =
        Source::new(community, [u32::MAX; 2]).read(db, Lessons::for_community(community)).await?;
    if lessons.should_borrow() {
        let lenders: Vec<_> =
            communities.iter().filter(|c| c.id != community && c.practice == own.practice).collect();
        let without = lessons.known();
        for (n, lender) in lenders.iter().enumerate() {
            // What one lender lacks of its share goes to those after it.
            let share = |label| {
                let borrowed = lessons.known().of(label) - without.of(label);
                lessons.known().of(label) + (MOST_BORROWED - borrowed) / (lenders.len() - n) as u32
            };
            lessons = Source::new(lender.id, LABELS.map(share)).read(db, lessons).await?;
        }
    }
    Ok(lessons)
}

/// One community as a source of lessons.
#[derive(Clone, Copy)]
struct Source {
    community: CommunityId,
    /// How many lessons of spam, and of good posts, there may be in all once it has been read.
    up_to: [u32; 2],
}

impl Source {
    fn new(community: CommunityId, up_to: [u32; 2]) -> Self {
        Self { community, up_to }
    }

    fn room(&self, lessons: &Lessons, label: Label) -> u32 {
        let up_to = self.up_to[usize::from(label != Label::Spam)];
        lessons.room_for(label).min(up_to.saturating_sub(lessons.known().of(label)))
    }

    async fn read(self, db: &mut Db, mut lessons: Lessons) -> Result<Lessons> {
        let mut taught = HashSet::new();
        for page in db.precedents(self.community).await?.chunks(PAGE) {
            let wanted =
                |precedent: &&Precedent| precedent.label().is_some_and(|l| self.room(&lessons, l) > 0);
            let page: Vec<&Precedent> = page.iter().filter(wanted).collect();
            let found = self.decided(db, &page, &mut taught).await?;
            lessons = self.add(lessons, found).await?;
        }
        let mut labelled = Vec::new();
        for label in LABELS {
            labelled.push((label, db.labelled(self.community, label, self.room(&lessons, label)).await?));
        }
        // By turns, so that one kind does not fill the vocabulary before the other is read.
        let pages = labelled.iter().map(|(_, posts)| posts.len().div_ceil(PAGE)).max().unwrap_or(0);
        for page in 0..pages {
            for (label, posts) in &labelled {
                if let Some(page) = posts.chunks(PAGE).nth(page).filter(|_| self.room(&lessons, *label) > 0) {
                    let found = self.labelled(db, page, *label).await?;
                    lessons = self.add(lessons, found).await?;
                }
            }
        }
        Ok(lessons)
    }

    /// `taught` has what later decisions have already spoken for.
    async fn decided(
        &self,
        db: &mut Db,
        precedents: &[&Precedent],
        taught: &mut HashSet<(AccountId, Option<PostId>)>,
    ) -> Result<Vec<Found>> {
        let authors: Vec<AccountId> = precedents.iter().map(|precedent| precedent.account.clone()).collect();
        let reports = db.reports_against(self.community, &authors).await?;
        let authors = accounts_by_id(db, self.community, &authors).await?;
        let named: Vec<PostId> = precedents.iter().filter_map(|p| p.posts()).flatten().cloned().collect();
        let named = posts_by_id(db, self.community, &named).await?;
        let mut found = Vec::new();
        for precedent in precedents {
            let (Some(author), Some(label)) = (authors.get(&precedent.account), precedent.label()) else {
                continue;
            };
            let posts: Vec<Option<Post>> = match precedent.posts() {
                Some(ids) => ids.iter().filter_map(|id| named.get(id).cloned()).map(Some).collect(),
                None => {
                    let last = db
                        .last_posts_by(self.community, &author.id, precedent.at, Precedent::MOST_POSTS)
                        .await?;
                    if last.is_empty() { vec![None] } else { last.into_iter().map(Some).collect() }
                }
            };
            for post in posts.into_iter().filter(|post| precedent.stands_for(post.as_ref(), author)) {
                if taught.insert((author.id.clone(), post.as_ref().map(|post| post.id.clone()))) {
                    let post = post.map(|post| precedent.as_judged(post, &reports));
                    let decided = Some((precedent.decision, precedent.at));
                    found.push(Found { author: author.clone(), post, label, decided });
                }
            }
        }
        Ok(found)
    }

    async fn labelled(&self, db: &mut Db, sequences: &[i64], label: Label) -> Result<Vec<Found>> {
        let posts = db.posts_at(sequences).await?;
        let authors: Vec<AccountId> = posts.iter().map(|post| post.author.clone()).collect();
        let authors = accounts_by_id(db, self.community, &authors).await?;
        let found = |post: Post| {
            Some(Found { author: authors.get(&post.author)?.clone(), post: Some(post), label, decided: None })
        };
        Ok(posts.into_iter().filter_map(found).collect())
    }

    async fn add(self, mut lessons: Lessons, found: Vec<Found>) -> Result<Lessons> {
        aside(move || {
            for Found { author, post, label, decided } in found {
                if self.room(&lessons, label) > 0 {
                    lessons.add(self.community, &author, post.as_ref(), label, decided);
                }
            }
            lessons
        })
        .await
    }
}
