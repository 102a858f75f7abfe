//! Two files may both count from 1. A record whose id is already another's gets a new one, made from the old id
//! and whose record it is, so that the same file finds it again. Whatever points to it in that file follows.

use super::FileImport;
use super::batches::Batches;
use super::identity::{self, Likeness};
use super::recognition::Recognised;
use crate::Result;
use crate::cache::Source;
use anteroom_engine::model::{AccountId, AppealId, Batch, CommunityId, Post, PostId, Report, ReportId};
use anteroom_engine::text::digest;
use anteroom_engine::wording::{count, list};
use anteroom_store::Db;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

const MARK: char = '~';

fn new_id<T: From<String>>(id: &str, owner: &[&str], attempt: usize) -> T {
    let code = digest(owner.iter().copied());
    let code = &code[code.len() - 8..];
    if attempt == 1 { format!("{id}{MARK}{code}") } else { format!("{id}{MARK}{code}-{attempt}") }.into()
}

fn setting(community: CommunityId) -> String {
    format!("clashes.{community}")
}

/// If so, a free id proves nothing: its first holder may have been erased, while the second has a new id.
pub(super) async fn have_happened(db: &mut Db, community: CommunityId) -> Result<bool> {
    Ok(db.setting(&setting(community)).await? == Some(true))
}

#[derive(Default)]
pub(super) struct NewIds {
    accounts: HashMap<AccountId, AccountId>,
    posts: HashMap<PostId, PostId>,
    /// The posts whose thread is named after them.
    threads: HashSet<PostId>,
    reports: HashMap<ReportId, ReportId>,
    appeals: HashMap<AppealId, AppealId>,
    /// Reported posts of an earlier file that got a new id then, by whose they are and their old id.
    reported: HashMap<(AccountId, PostId), PostId>,
    /// The stored name and the file's, of accounts that keep their id.
    names: BTreeMap<AccountId, (String, String)>,
}

fn rename<T: Hash + Eq + Clone>(id: &mut T, new: &HashMap<T, T>) {
    if let Some(new) = new.get(id) {
        *id = new.clone();
    }
}

/// Of the records with one id, the last counts.
fn settle<K: Hash + Eq + Clone, V>(all: &mut HashMap<K, V>, id: &K, outcome: Option<V>) {
    match outcome {
        Some(outcome) => all.insert(id.clone(), outcome),
        None => all.remove(id),
    };
}

fn by_id<K: Hash + Eq + Clone, T>(records: Vec<T>, id: impl Fn(&T) -> &K) -> HashMap<K, T> {
    records.into_iter().map(|record| (id(&record).clone(), record)).collect()
}

impl NewIds {
    pub async fn find(
        db: &mut Db,
        community: CommunityId,
        request: &FileImport,
        recognised: &Recognised,
        go_on: &(impl Fn() -> Result<()> + Sync),
    ) -> Result<Self> {
        let mut search = Search { community, ..Search::default() };
        // Accounts first, since everything else is told apart by whose it is.
        let mut batches = Batches::open(request).await?;
        while let Some((mut batch, _)) = batches.next().await {
            go_on()?;
            recognised.apply(&mut batch);
            search.look_at_people(db, batch).await?;
        }
        batches.finish().await?;
        search.conclude_people();
        let mut batches = Batches::open(request).await?;
        let source = batches.source;
        while let Some((mut batch, _)) = batches.next().await {
            go_on()?;
            recognised.apply(&mut batch);
            search.new.rename_people(&mut batch);
            search.look_at_posts(db, &batch.posts).await?;
            search.look_at_reports(db, &batch.reports).await?;
            search.look_at_appeals(db, &batch).await?;
        }
        batches.finish().await?;
        let new = search.conclude(source);
        if new.note().is_some() {
            db.save_setting(&setting(community), &true).await?;
        }
        Ok(new)
    }

    pub fn note(&self) -> Option<String> {
        let kinds = [
            (self.posts.len(), "post"),
            (self.accounts.len(), "account"),
            (self.reports.len(), "report"),
            (self.appeals.len(), "appeal"),
        ];
        let renamed: Vec<String> =
            kinds.iter().filter(|(n, _)| *n > 0).map(|(n, kind)| count(*n, kind)).collect();
        let example = self.posts.iter().min().map(|(old, new)| format!(", such as {new} for {old}"));
        (!renamed.is_empty()).then(|| {
            format!(
                "Another file had used the id of {}. Nothing was replaced: each has a new id{}.",
                list(&renamed),
                example.unwrap_or_default()
            )
        })
    }

    pub fn note_on_names(&self) -> Option<String> {
        let (id, (old, new)) = self.names.first_key_value()?;
        Some(format!(
            "Renamed {}, such as {id} from \"{old}\" to \"{new}\". Earlier posts and decisions stay with the \
             account. A file about other people belongs in another community.",
            count(self.names.len(), "account")
        ))
    }

    fn rename_people(&self, batch: &mut Batch) {
        if self.accounts.is_empty() {
            return;
        }
        let people = (batch.accounts.iter_mut().map(|account| &mut account.id))
            .chain(batch.posts.iter_mut().map(|post| &mut post.author))
            .chain(batch.reports.iter_mut().flat_map(|report| [&mut report.reporter, &mut report.target]))
            .chain(batch.appeals.iter_mut().map(|appeal| &mut appeal.account));
        people.for_each(|id| rename(id, &self.accounts));
    }

    pub fn apply(&self, batch: &mut Batch) {
        self.rename_people(batch);
        for post in batch.posts.iter_mut().filter(|_| !self.posts.is_empty()) {
            rename(&mut post.id, &self.posts);
            post.parent.iter_mut().for_each(|parent| rename(parent, &self.posts));
            if let Some(opener) = self.threads.get(&post.thread.0.as_str().into()) {
                post.thread = self.posts[opener].0.as_str().into();
            }
        }
        for report in &mut batch.reports {
            rename(&mut report.id, &self.reports);
            let target = report.target.clone();
            let new =
                |post: &PostId| self.posts.get(post).or(self.reported.get(&(target.clone(), post.clone())));
            let judged = report
                .judged_posts()
                .filter_map(|(post, print)| Some((new(&post.into())?, print.to_owned())));
            for (post, fingerprint) in judged.collect::<Vec<_>>() {
                report.set_judged_post(post, &fingerprint);
            }
            report.posts = report.posts.iter().map(|post| new(post).unwrap_or(post).clone()).collect();
        }
        batch.appeals.iter_mut().for_each(|appeal| rename(&mut appeal.id, &self.appeals));
    }
}

/// A post that may not keep its id.
struct Doubt {
    new: PostId,
    /// How like it the stored post of its own id is. `None` if only the new id matters.
    likeness: Option<Likeness>,
    opens_its_thread: bool,
}

#[derive(Default)]
struct Search {
    community: CommunityId,
    new: NewIds,
    /// Accounts under another name than the stored one, each with its new id and whether that is needed for sure.
    strangers: HashMap<AccountId, (AccountId, bool)>,
    /// Authors with a post whose id is stored under their id, with another text.
    rewritten: HashSet<AccountId>,
    /// The file's own ids that look like new ones, as an export's may.
    reserved: HashSet<PostId>,
    doubts: HashMap<PostId, Doubt>,
}

impl Search {
    async fn posts(&self, db: &mut Db, ids: Vec<PostId>) -> Result<HashMap<PostId, Post>> {
        Ok(by_id(db.posts(self.community, &ids).await?, |post| &post.id))
    }

    async fn look_at_people(&mut self, db: &mut Db, batch: Batch) -> Result<()> {
        let other = |id: &AccountId, name: &str| new_id::<AccountId>(&id.0, &[&name.to_lowercase()], 1);
        let ids: Vec<AccountId> =
            batch.accounts.iter().flat_map(|a| [a.id.clone(), other(&a.id, &a.name)]).collect();
        let stored = by_id(db.accounts(self.community, &ids).await?, |account| &account.id);
        for account in &batch.accounts {
            let new = other(&account.id, &account.name);
            let holder =
                stored.get(&account.id).filter(|held| identity::may_be_another_person(held, account));
            let sure = stored
                .contains_key(&new)
                .then_some(true)
                .or(holder.map(|held| identity::joined_apart(held, account)));
            match holder {
                Some(held) => {
                    self.new.names.insert(held.id.clone(), (held.name.clone(), account.name.clone()))
                }
                None => self.new.names.remove(&account.id),
            };
            settle(&mut self.strangers, &account.id, sure.map(|sure| (new, sure)));
        }
        let ids: Vec<PostId> = batch.posts.iter().map(|post| post.id.clone()).collect();
        let stored = self.posts(db, ids).await?;
        for post in batch.posts {
            let likeness = stored.get(&post.id).map(|stored| identity::of_posts(stored, &post));
            if likeness.is_some_and(|likeness| likeness > Likeness::Edited) {
                self.rewritten.insert(post.author);
            }
            self.reserved.extend(post.id.0.contains(MARK).then_some(post.id));
        }
        Ok(())
    }

    fn conclude_people(&mut self) {
        let others = self.strangers.drain().filter(|(id, (_, sure))| *sure || self.rewritten.contains(id));
        self.new.accounts = others.map(|(id, (new, _))| (id, new)).collect();
        self.new.names.retain(|id, _| !self.new.accounts.contains_key(id));
    }

    async fn look_at_posts(&mut self, db: &mut Db, posts: &[Post]) -> Result<()> {
        let ids: Vec<PostId> = posts.iter().map(|post| post.id.clone()).collect();
        let stored = self.posts(db, ids).await?;
        let own = |post: &Post| stored.get(&post.id).map(|stored| identity::of_posts(stored, post));
        let nth = |post: &Post, attempt| new_id::<PostId>(&post.id.0, &[&post.author.0], attempt);
        // For each post, the likest stored one with a new id, and the first new id that is free.
        let mut likest: Vec<Option<(Likeness, PostId)>> = vec![None; posts.len()];
        let mut free: Vec<Option<PostId>> = vec![None; posts.len()];
        let mut open: Vec<usize> =
            (0..posts.len()).filter(|n| own(&posts[*n]) != Some(Likeness::Same)).collect();
        let mut attempt = 0;
        while !open.is_empty() {
            attempt += 1;
            let ids: Vec<PostId> = open.iter().map(|n| nth(&posts[*n], attempt)).collect();
            let earlier = self.posts(db, ids).await?;
            open.retain(|&n| {
                let id = nth(&posts[n], attempt);
                match earlier.get(&id).map(|earlier| identity::of_posts(earlier, &posts[n])) {
                    _ if self.reserved.contains(&id) => {}
                    Some(likeness) => likest[n] = likest[n].take().into_iter().chain([(likeness, id)]).min(),
                    None => free[n] = Some(id),
                }
                free[n].is_none()
            });
        }
        for ((post, likest), free) in posts.iter().zip(likest).zip(free) {
            let (own, opens_its_thread) = (own(post), post.thread.0 == post.id.0);
            let doubt = match likest.filter(|(likeness, _)| own.is_none_or(|own| *likeness < own)) {
                Some((likeness, new)) if likeness <= Likeness::UndatedEdit => {
                    Some(Doubt { new, likeness: None, opens_its_thread })
                }
                _ if own > Some(Likeness::Edited) => {
                    free.map(|new| Doubt { new, likeness: own, opens_its_thread })
                }
                _ => None,
            };
            settle(&mut self.doubts, &post.id, doubt);
        }
        Ok(())
    }

    async fn look_at_reports(&mut self, db: &mut Db, reports: &[Report]) -> Result<()> {
        let other =
            |report: &Report| new_id::<ReportId>(&report.id.0, &[&report.reporter.0, &report.target.0], 1);
        let ids: Vec<ReportId> =
            reports.iter().flat_map(|report| [report.id.clone(), other(report)]).collect();
        let stored = by_id(db.reports(self.community, &ids).await?, |report| &report.id);
        let mut named = Vec::new();
        for report in reports {
            let taken = stored.get(&report.id).map(|held| identity::is_another_report(held, report));
            let renamed = taken.unwrap_or_else(|| stored.contains_key(&other(report)));
            settle(&mut self.new.reports, &report.id, renamed.then(|| other(report)));
            named.extend(
                report
                    .posts
                    .iter()
                    .map(|id| (&report.target, id, new_id::<PostId>(&id.0, &[&report.target.0], 1))),
            );
        }
        let ids: Vec<PostId> = named.iter().flat_map(|(_, id, new)| [(*id).clone(), new.clone()]).collect();
        let stored = self.posts(db, ids).await?;
        for (target, id, new) in named {
            if stored.contains_key(&new) && stored.get(id).is_none_or(|post| post.author != *target) {
                self.new.reported.insert((target.clone(), id.clone()), new);
            }
        }
        Ok(())
    }

    async fn look_at_appeals(&mut self, db: &mut Db, batch: &Batch) -> Result<()> {
        for appeal in &batch.appeals {
            let new = new_id::<AppealId>(&appeal.id.0, &[&appeal.account.0], 1);
            let stored =
                by_id(db.appeals(self.community, &[appeal.id.clone(), new.clone()]).await?, |held| &held.id);
            let taken = stored.get(&appeal.id).map(|held| identity::is_another_appeal(held, appeal));
            settle(
                &mut self.new.appeals,
                &appeal.id,
                taken.unwrap_or(stored.contains_key(&new)).then_some(new),
            );
        }
        Ok(())
    }

    fn conclude(self, source: Source) -> NewIds {
        let Self { mut new, doubts, .. } = self;
        // One sure clash shows that the file counts by itself, and then a shared id is no sign of an edit.
        if doubts.values().any(|doubt| doubt.likeness.is_none_or(|likeness| likeness >= Likeness::Another)) {
            for (id, doubt) in doubts {
                // In a table, a thread and a post with one number have nothing to do with each other.
                new.threads.extend((doubt.opens_its_thread && source == Source::File).then(|| id.clone()));
                new.posts.insert(id, doubt.new);
            }
        }
        new
    }
}
