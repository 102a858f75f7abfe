//! Measures the learnt score on labelled comments, through the desk: import some with their labels, check the rest
//! without.

pub mod baselines;
pub mod sweeping;

use crate::host::Host;
use crate::stand_in::TestClock;
use anteroom_connectors::files::Records;
use anteroom_desk::learning::{Looks, Score};
use anteroom_engine::model::{CommunityId, Label, Record, Time};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use serde_json::json;
use std::path::PathBuf;

pub const VIDEOS: [&str; 3] = ["Youtube01-Psy.csv", "Youtube02-KatyPerry.csv", "Youtube03-LMFAO.csv"];

#[derive(Debug, Clone, Default)]
pub struct Comment {
    pub id: String,
    pub author: String,
    pub at: Option<Time>,
    pub text: String,
    pub spam: bool,
}

/// `None` without the shared folder.
pub fn comments(videos: &[&str]) -> Option<Vec<Comment>> {
    let folder = crate::shared::shared("data/youtube-spam")?;
    let records =
        videos.iter().flat_map(|name| Records::open(&folder.join(name), &Default::default()).unwrap());
    let comments = records.filter_map(|record| match record.unwrap() {
        Record::Post(post) => Some(Comment {
            id: post.id.0,
            author: post.author.0,
            at: post.created_at,
            text: post.content,
            spam: post.label.unwrap() == Label::Spam,
        }),
        _ => None,
    });
    Some(comments.collect())
}

/// Writes them as an archive beside the host's data.
pub fn archive(host: &Host, comments: &[Comment], labelled: bool) -> PathBuf {
    let line = |Comment { id, author, at, text, spam }: &Comment| {
        let label = labelled.then_some(if *spam { "spam" } else { "ok" });
        let account = json!({ "type": "account", "id": author });
        let post = json!({
            "type": "post", "id": id, "author": author, "thread": "all", "created_at": at, "content": text, "label": label,
        });
        format!("{account}\n{post}\n")
    };
    host.file("comments.jsonl", comments.iter().map(line).collect::<String>())
}

/// What `check --learned-from` gives for each, which is nothing while too little is known.
pub async fn check(host: &Host, community: CommunityId, comments: &[Comment]) -> Vec<Score> {
    let path = archive(host, comments, false);
    host.check_learned(&path, &Default::default(), Default::default(), community).await.unwrap().1
}

/// Some comments to learn from, and all the others.
pub struct Split {
    pub labelled: Vec<Comment>,
    pub others: Vec<Comment>,
}

impl Split {
    /// With `spam`, exactly that many of the labelled are spam.
    pub fn of(comments: &[Comment], labelled: usize, spam: Option<usize>, seed: u64) -> Self {
        let mut shuffled = comments.to_vec();
        shuffled.shuffle(&mut StdRng::seed_from_u64(seed));
        let mut room = spam.map_or([labelled; 2], |spam| [labelled - spam, spam]);
        let mut split = Self { labelled: Vec::new(), others: Vec::new() };
        for comment in shuffled {
            let room = &mut room[usize::from(comment.spam)];
            if *room > 0 && split.labelled.len() < labelled {
                *room -= 1;
                split.labelled.push(comment);
            } else {
                split.others.push(comment);
            }
        }
        split
    }

    pub async fn scores(&self) -> Vec<Score> {
        let host = Host::new(&TestClock::default()).await;
        let community = host.import_file(&archive(&host, &self.labelled, true), "Labelled", "").await;
        let scores = check(&host, community, &self.others).await;
        assert_eq!(scores.len(), self.others.len());
        scores
    }

    fn among_others<T>(&self, spam: bool, values: impl IntoIterator<Item = T>) -> Vec<T> {
        let paired = self.others.iter().zip(values);
        paired.filter(|(comment, _)| comment.spam == spam).map(|(_, value)| value).collect()
    }

    /// The share of the other spam that is scored above 99% of the other good comments.
    pub fn found(&self, scores: &[f64]) -> f64 {
        let (spam, mut good) = (self.among_others(true, scores), self.among_others(false, scores));
        good.sort_by(|a, b| b.total_cmp(a));
        let line = good[good.len() / 100];
        spam.iter().filter(|score| **score > line).count() as f64 / spam.len() as f64
    }

    /// The share of the other spam, or of the other good comments, that is said to look so.
    pub fn said(&self, scores: &[Score], spam: bool, looks: Looks) -> f64 {
        let scores = self.among_others(spam, scores);
        scores.iter().filter(|score| score.looks == looks).count() as f64 / scores.len() as f64
    }
}

/// Shares from 0 to 1, each the mean over the shuffles.
#[derive(Debug, Default)]
pub struct Figures {
    pub found: f64,
    pub spam_called_spam: f64,
    pub good_called_spam: f64,
    pub good_called_fine: f64,
    pub spam_called_fine: f64,
}

pub fn shuffles(comments: &[Comment], labelled: usize, spam: Option<usize>, how_many: u64) -> Vec<Split> {
    (1..=how_many).map(|seed| Split::of(comments, labelled, spam, seed)).collect()
}

pub async fn figures(splits: &[Split]) -> Figures {
    let (mut mean, n) = (Figures::default(), splits.len() as f64);
    for split in splits {
        let scores = split.scores().await;
        mean.found += split.found(&scores.iter().map(|score| score.spam_score).collect::<Vec<_>>()) / n;
        mean.spam_called_spam += split.said(&scores, true, Looks::Spam) / n;
        mean.good_called_spam += split.said(&scores, false, Looks::Spam) / n;
        mean.good_called_fine += split.said(&scores, false, Looks::Fine) / n;
        mean.spam_called_fine += split.said(&scores, true, Looks::Fine) / n;
    }
    mean
}
