//! What flagged posts said before they were edited, and what else their authors have posted and been flagged for.

use super::cooked::{pattern, unescaped};
use super::facts::{Facts, MEMBER_LEVEL, account_id, post_id};
use super::follow_up::ONCE;
use super::pull::Round;
use super::queue::Item;
use super::shapes::ForumPost;
use crate::Failure;
use anteroom_engine::model::{Background, Format, Post, PostId, Time, Version};
use regex::Regex;
use serde::Deserialize;
use serde_json::Value;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const FIRST_REVISION: i64 = 2;
/// How many of the latest are read besides the first.
const LATER_REVISIONS: i64 = 2;

static ROW: LazyLock<Regex> =
    LazyLock::new(|| pattern("(?s)<tr><td[^>]*>(.*?)</td><td[^>]*>(.*?)</td></tr>"));
static MARK: LazyLock<Regex> = LazyLock::new(|| pattern("</?(?:ins|del)>"));

/// The text before a revision and after it. The forum gives only a table of the differences.
fn both_sides(revision: &Value) -> Option<[String; 2]> {
    let table = MARK.replace_all(revision["body_changes"]["side_by_side_markdown"].as_str()?, "");
    Some([1, 2].map(|side| ROW.captures_iter(&table).map(|row| unescaped(&row[side])).collect()))
}

fn is_reported(item: &Item) -> bool {
    item.scores.iter().any(|score| score.is_report() && item.is_open(score))
}

impl Round<'_> {
    pub async fn read_revisions(&mut self) -> Result<(), Failure> {
        let flagged = self.facts.items.values().filter(|item| is_reported(item));
        let posts = flagged.filter_map(|item| self.facts.posts.get(&item.post_id?));
        // Deleting one's own post is a revision too.
        let edited = posts.filter(|post| post.version > Some(1) && !post.user_deleted);
        for post in Vec::from_iter(edited.cloned()) {
            let (version, cached) = (post.version.unwrap_or_default(), self.facts.cached(post.id));
            let mut known =
                Vec::from_iter(cached.into_iter().flat_map(Post::earlier_versions).map(|it| it.content));
            known.extend(cached.map(|cached| cached.content.clone()).into_iter().chain(post.raw.clone()));
            known.dedup();
            let what = format!("revisions {} {version}", post.id);
            if (known.len() as i64) < version && self.is_wanted(&what, ONCE) && self.can_spare_a_call() {
                let read = self.versions(&post, version).await;
                let mut versions = self.noted(&what, read)?.unwrap_or_default();
                versions.retain(|version| known.iter().all(|seen| seen.trim() != version.content.trim()));
                self.facts.versions.extend((!versions.is_empty()).then_some((post.id, versions)));
            }
        }
        Ok(())
    }

    /// Oldest first. The first revision has the original too, and the last would add only what the post says now.
    async fn versions(&self, post: &ForumPost, latest: i64) -> Result<Vec<Version>, Failure> {
        let cached = self.facts.cached(post.id);
        let version = |content, created_at| {
            let title = cached.and_then(|cached| cached.title.clone());
            Version::of(&Post { content, created_at, title, format: Format::Markdown, ..Post::default() })
        };
        let mut versions = Vec::new();
        for number in
            [FIRST_REVISION].into_iter().chain((latest - LATER_REVISIONS).max(FIRST_REVISION + 1)..latest)
        {
            let path = format!("/posts/{}/revisions/{number}.json", post.id);
            let revision: Value = self.forum.find(&path, &[]).await?.unwrap_or_default();
            let Some([before, after]) = both_sides(&revision) else { continue };
            if number == FIRST_REVISION {
                versions.push(version(before, post.created_at.or_else(|| cached?.created_at)));
            }
            versions.push(version(after, Time::deserialize(&revision["created_at"]).ok()));
        }
        Ok(versions)
    }

    pub async fn read_backgrounds(&mut self) -> Result<(), Failure> {
        let mut reported = BTreeMap::<i64, Vec<PostId>>::new();
        for report in
            self.facts.items.values().flat_map(|item| self.facts.reports(item)).filter(|it| !it.resolved)
        {
            if let Ok(id) = report.target.0.parse() {
                reported.entry(id).or_default().extend(report.posts);
            }
        }
        for dossier in self.watched.dossiers.iter().filter(|dossier| dossier.open_reports().next().is_some())
        {
            if let Ok(id) = dossier.account.id.0.parse() {
                let posts = dossier.open_reports().flat_map(|report| report.posts.clone());
                reported.entry(id).or_insert_with(|| posts.collect());
            }
        }
        for (id, flagged) in reported {
            let what = format!("background {id}");
            let Some(name) = self.name_to_ask_by(id) else { continue };
            if self.is_wanted(&what, ONCE) && self.can_spare_a_call() {
                let read = self.background(id, &name, &flagged).await;
                if let Some(background) = self.noted(&what, read)? {
                    self.facts.notes.entry(id).or_default().background = Some(background);
                }
            }
        }
        Ok(())
    }

    /// `flagged` has a post for each open flag.
    async fn background(&self, id: i64, name: &str, flagged: &[PostId]) -> Result<Background, Failure> {
        let mut background = Background::default();
        let ever = self.facts.notes.get(&id).and_then(|notes| notes.flags_received);
        if ever.is_none_or(|ever| ever > flagged.len() as i64) {
            let mut earlier = Facts::new(self.forum, &[], None);
            let filter = [("username", name.into()), ("status", "all".into())];
            earlier.add_page(self.forum.queue_page(&filter, 0).await?);
            background.reports = earlier.items.values().flat_map(|item| earlier.reports(item)).collect();
            background.reports.retain(|report| report.resolved && report.target == account_id(id));
            background.reports.sort_by_key(|report| Reverse(report.created_at));
        }
        // Anyone else's posts are read in full, to weigh their standing.
        let read = self.facts.users.get(&id).and_then(|user| user.trust_level);
        let cached = || Some(self.facts.cache.accounts.get(&account_id(id))?.reputation? as i64);
        if read.or_else(cached) >= Some(MEMBER_LEVEL) {
            let query = [("username", name.into()), ("filter", "4,5".into())];
            let list: Value = self.forum.find("/user_actions.json", &query).await?.unwrap_or_default();
            let rows = list["user_actions"].as_array().into_iter().flatten();
            background.posts = rows.filter_map(|row| self.excerpt(id, row)).collect();
            background.posts.retain(|post| !flagged.contains(&post.id));
        }
        Ok(background)
    }

    /// A topic's line does not name its post, which is then known only if it has been read.
    fn excerpt(&self, author: i64, row: &Value) -> Option<Post> {
        let (topic, number) = (row["topic_id"].as_i64()?, row["post_number"].as_i64()?);
        let id = row["post_id"].as_i64().or_else(|| Some(self.facts.first_post(topic)?.0));
        (row["hidden"] != true && row["deleted"] != true).then(|| Post {
            id: id.map_or_else(|| format!("topic-{topic}").into(), post_id),
            author: account_id(author),
            thread: topic.to_string().into(),
            created_at: Time::deserialize(&row["created_at"]).ok(),
            title: row["title"].as_str().filter(|_| number == 1).map(Into::into),
            content: row["excerpt"].as_str().unwrap_or_default().into(),
            url: self.forum.link(&format!("/t/{topic}/{number}")),
            history: true,
            ..Post::default()
        })
    }
}
