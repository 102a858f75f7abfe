//! Some or all of a thread's posts, with their authors and the unsent steps that touch them.

use crate::Result;
use crate::cache::counted_as_made;
use crate::place::Place;
use anteroom_engine::model::{
    Account, AccountId, Dossier, Notice, Post, PostId, PostKind, Presence, Thread, ThreadId, Time,
};
use anteroom_engine::plan::{Action, Step};
use anteroom_engine::rules::Rules;
use anteroom_engine::verdict::Judged;
use anteroom_store::Db;
use std::collections::{BTreeSet, HashMap, HashSet};

pub(crate) struct Scene {
    pub thread: Thread,
    pub posts: Vec<Post>,
    pub authors: HashMap<AccountId, Account>,
    pub notices: Vec<Notice>,
    /// For each post that an unsent step moves, where the server still has it.
    pub on_server: HashMap<PostId, Presence>,
    pub reported: HashSet<PostId>,
    /// The authors that someone has an open report on.
    pub accused: HashSet<AccountId>,
    /// Posts are left out, so a missing parent means nothing.
    pub partial: bool,
}

impl Place {
    pub async fn scene(
        &self,
        db: &mut Db,
        thread: &ThreadId,
        mut posts: Vec<Post>,
        now: Time,
    ) -> Result<Scene> {
        let ids: BTreeSet<&AccountId> = posts.iter().map(|post| &post.author).collect();
        let ids: Vec<AccountId> = ids.into_iter().cloned().collect();
        let mut authors: HashMap<_, _> =
            ids.iter().map(|id| (id.clone(), Account::unknown(id.clone()))).collect();
        authors.extend(
            db.accounts(self.id(), &ids).await?.into_iter().map(|account| (account.id.clone(), account)),
        );

        let mut notices = db.notices(self.id(), thread).await?;
        // A notice comes back from the server as an ordinary post, and would show twice.
        posts.retain(|post| notices.iter().all(|notice| notice.posted_as.as_ref() != Some(&post.id)));
        let unsent: Vec<_> = db.unsent_notices(self.id()).await?.into_iter().map(Into::into).collect();
        for action in counted_as_made(&unsent).filter_map(|stored| stored.step.act.action()) {
            apply_to_notices(action, thread, &mut notices);
        }

        let places: HashMap<PostId, usize> =
            posts.iter().zip(0..).map(|(post, i)| (post.id.clone(), i)).collect();
        let reports = db.reports_against(self.id(), &ids).await?;
        let mut open: HashSet<_> = reports.iter().filter(|r| !r.resolved).map(|r| r.id.clone()).collect();
        let mut on_server = HashMap::new();
        let unsent = db.any_unsent_for(self.id(), &ids).await?;
        for action in counted_as_made(&unsent).filter_map(|stored| stored.step.act.action()) {
            if let Some(post) = action.post().and_then(|id| places.get(id)).map(|&i| &mut posts[i]) {
                on_server.entry(post.id.clone()).or_insert(post.presence);
                action.apply_to_post(post, &self.rules.capabilities, now);
            } else if let Action::ResolveReport { report, .. } = action {
                open.remove(report);
            } else if let Action::ReopenReport { report } = action {
                open.insert(report.clone());
            }
        }
        let accused =
            reports.iter().filter(|r| r.counts() && open.contains(&r.id)).map(|r| r.target.clone()).collect();
        let reported = reports
            .into_iter()
            .filter(|report| open.contains(&report.id))
            .flat_map(|report| report.posts)
            .collect();
        let known = db.thread(self.id(), thread).await?;
        let thread = known.unwrap_or_else(|| Thread { id: thread.clone(), ..Thread::default() });
        Ok(Scene { thread, posts, authors, notices, on_server, reported, accused, partial: false })
    }

    /// These posts as stored, with their parents, their neighbours and the thread's topic.
    pub async fn excerpt(
        &self,
        db: &mut Db,
        thread: &ThreadId,
        focus: Vec<Post>,
        now: Time,
    ) -> Result<Scene> {
        let wanted = focus.iter().flat_map(|post| [Some(post.id.clone()), post.parent.clone()]).flatten();
        let mut posts = db.posts(self.id(), &wanted.collect::<Vec<_>>()).await?;
        for post in &focus {
            posts.extend(db.posts_earlier(self.id(), thread, post.position(), 1).await?);
            posts.extend(db.posts_later(self.id(), thread, post.position(), 1).await?);
        }
        let first = db.posts_later(self.id(), thread, (i64::MIN, 0), 1).await?;
        posts.extend(first.into_iter().filter(|post| post.kind == PostKind::Topic));
        posts.retain(|post| post.thread == *thread);
        posts.sort_by_key(Post::position);
        posts.dedup_by_key(|post| post.sequence);
        let mut scene = self.scene(db, thread, posts, now).await?;
        scene
            .notices
            .retain(|notice| notice.links.iter().any(|link| focus.iter().any(|post| post.id == *link)));
        Ok(Scene { partial: true, ..scene })
    }
}

fn apply_to_notices(action: &Action, thread: &ThreadId, notices: &mut Vec<Notice>) {
    if matches!(action, Action::PostNotice { notice } | Action::DeleteNotice { notice } if notice.thread == *thread)
    {
        action.apply_to_notices(notices);
    }
}

impl Scene {
    pub fn judged(&self, rules: &Rules) -> Vec<Judged<'_>> {
        self.posts.iter().map(|post| rules.judged(post, &self.authors[&post.author])).collect()
    }

    /// Moves the scene on to when these steps are done, leaving these accounts as given.
    pub fn apply(&mut self, place: &Place, accounts: &[Dossier], steps: &[Step]) {
        for dossier in accounts {
            self.authors
                .entry(dossier.account.id.clone())
                .and_modify(|author| author.clone_from(&dossier.account));
            for post in self.posts.iter_mut().filter(|post| post.author == dossier.account.id) {
                *post = dossier.post(&post.id).unwrap_or(post).clone();
            }
        }
        for step in steps.iter().filter(|step| step.community == place.id()) {
            apply_to_notices(&step.action, &self.thread.id, &mut self.notices);
        }
        self.on_server.clear();
    }
}
