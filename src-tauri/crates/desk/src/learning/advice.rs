//! What the score says of one account and why, and how it has done in a community.

use super::learners::{Currency, Fitted};
use super::reading::Reading;
use super::{Advice, LearningRecord, SimilarPost, WeighedWord, aside, wording};
use crate::place::Place;
use crate::{Desk, Result, Target};
use anteroom_engine::learning::{Features, Learner, Origin};
use anteroom_engine::model::{Account, CommunityId, Post};
use anteroom_engine::text;
use anteroom_store::Db;
use anteroom_store::learning::OpenCase;
use std::slice::from_ref;
use std::sync::Arc;

/// This many lessons are read again, to find the few that are shown.
const SHORTLIST: usize = 16;
const MOST_SIMILAR: usize = 3;
/// Below this two posts share little but their language.
const LEAST_LIKENESS: f32 = 0.12;
const EXCERPT_CHARS: usize = 140;

/// A lesson's author and post.
type Lesson = (Origin, Account, Option<Post>);

impl Desk {
    pub async fn advice(&self, target: Target) -> Result<Advice> {
        let fitted = self.learner(target.community, Currency::Prompt).await?;
        let reading = self.reading_of(&target).await?;
        let shared = fitted.clone();
        let (advice, worst) = aside(move || advise(&shared.learner, &reading)).await?;
        let Some(worst) = worst else { return Ok(advice) };
        Ok(Advice { similar: self.similar(fitted, &target, worst).await?, ..advice })
    }

    pub async fn learning_record(&self, community: CommunityId) -> Result<LearningRecord> {
        let learner = &self.learner(community, Currency::Exact).await?.learner;
        Ok(LearningRecord { summary: wording::of_record(learner), points: learner.record().to_vec() })
    }

    async fn reading_of(&self, Target { community, account }: &Target) -> Result<Reading> {
        let db = &mut self.store.read().await?;
        if db.accounts(*community, from_ref(account)).await?.is_empty() {
            return Err(Place::load(db, *community).await?.no_such_account(account));
        }
        let case = db.scored_cases(*community, from_ref(account)).await?.pop().unwrap_or_else(|| {
            let mut none = OpenCase::default();
            none.account = account.clone();
            none
        });
        Ok(Reading::of(db, *community, vec![case]).await?.remove(0))
    }

    /// The words come from the posts as they are stored now: the learner keeps none.
    async fn similar(
        &self,
        fitted: Arc<Fitted>,
        target: &Target,
        post: Features,
    ) -> Result<Vec<SimilarPost>> {
        let anothers =
            |origin: &Origin| (origin.community, &origin.account) != (target.community, &target.account);
        let nearest = fitted.learner.nearest(&post, SHORTLIST, anothers);
        let lessons = read_again(&mut self.store.read().await?, nearest).await?;
        aside(move || most_similar(&fitted.learner, &post, lessons)).await
    }
}

/// With the features of the post that gave the score.
fn advise(learner: &Learner, reading: &Reading) -> (Advice, Option<Features>) {
    let score = reading.score(learner);
    let scored = reading.items().into_iter().filter_map(|post| {
        let features = Features::of(post, &reading.author)?;
        Some((learner.score(from_ref(&features))?.spam_score, post, features))
    });
    let worst = scored.max_by(|a, b| a.0.total_cmp(&b.0));
    let words = worst.iter().flat_map(|(_, post, _)| learner.heaviest_words(*post, &reading.author));
    let advice = Advice {
        spam_score: score.map(|score| score.spam_score),
        looks: score.map(|score| score.looks),
        why: wording::of_case(learner, score, reading),
        words: words.map(|(text, towards)| WeighedWord { text, towards }).collect(),
        similar: Vec::new(),
    };
    (advice, worst.map(|(.., features)| features))
}

async fn read_again(db: &mut Db, origins: Vec<Origin>) -> Result<Vec<Lesson>> {
    let mut lessons = Vec::new();
    for origin in origins {
        let author = db.accounts(origin.community, from_ref(&origin.account)).await?.pop();
        let post = db.posts(origin.community, origin.post.as_slice()).await?.pop();
        if let Some(author) = author.filter(|_| post.is_some() == origin.post.is_some()) {
            lessons.push((origin, author, post));
        }
    }
    Ok(lessons)
}

fn most_similar(learner: &Learner, post: &Features, lessons: Vec<Lesson>) -> Vec<SimilarPost> {
    let compared = lessons.into_iter().filter_map(|lesson| {
        let likeness = learner.likeness(post, &Features::of(lesson.2.as_ref(), &lesson.1)?);
        (likeness >= LEAST_LIKENESS).then_some((likeness, lesson))
    });
    let mut compared: Vec<(f32, Lesson)> = compared.collect();
    compared.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut similar = Vec::<SimilarPost>::new();
    for (_, (Origin { community, account, label, .. }, author, post)) in compared {
        let reason = || author.sign_up.as_ref().map(|sign_up| sign_up.reason.clone()).unwrap_or_default();
        let excerpt = text::one_line(&post.as_ref().map_or_else(reason, text::plain), EXCERPT_CHARS);
        let target = Target { community, account };
        if !similar
            .iter()
            .any(|shown| shown.target == target || (shown.excerpt == excerpt && shown.was == label))
        {
            similar.push(SimilarPost { target, name: author.name().to_owned(), excerpt, was: label });
        }
    }
    similar.truncate(MOST_SIMILAR);
    similar
}
