//! A table's row may be stored already under another id or author: it has no id of its own, or it was read
//! another way before. Such a row takes the stored post's id and author, so that decisions stand and nothing doubles.

use super::FileImport;
use super::batches::Batches;
use super::resemblance::{self, Trace};
use crate::Result;
use crate::cache::Source;
use anteroom_connectors::files::{AUTHOR_ID, has_derived_id};
use anteroom_engine::model::{Account, AccountId, Batch, CommunityId, Post, PostId};
use anteroom_engine::text::digest;
use anteroom_engine::wording::count;
use anteroom_store::Db;
use std::collections::{BTreeMap, HashMap, HashSet};

const PAGE: u32 = 4_000;
/// Of one author's posts in the same words. Rows mostly come in the stored order, so the first one fits.
const MAX_TRIED: usize = 1_000;

struct Twin {
    id: PostId,
    /// The row's author and the stored one, where they differ.
    authors: Option<Box<(AccountId, AccountId)>>,
}

#[derive(Default)]
pub(super) struct Recognised {
    accounts: HashMap<AccountId, AccountId>,
    posts: HashMap<PostId, Twin>,
    /// The file's accounts whose posts all stay with another.
    unused: HashSet<AccountId>,
    /// One who has a stored account's name and another `author_id`.
    namesake: Option<AccountId>,
}

/// The thread of a row that names none.
pub(super) fn file_thread(request: &FileImport) -> String {
    request.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Set once a table of that name has had threads of its own.
pub(super) fn threaded_setting(community: CommunityId, file_thread: &str) -> String {
    format!("threaded.{community}.{}", digest([file_thread]))
}

impl Recognised {
    pub async fn find(
        db: &mut Db,
        community: CommunityId,
        request: &FileImport,
        go_on: &(impl Fn() -> Result<()> + Sync),
    ) -> Result<Self> {
        let mut batches = Batches::open(request).await?;
        if batches.source != Source::Table {
            return Ok(Self::default());
        }
        let file_thread = file_thread(request);
        let had_threads = db.setting(&threaded_setting(community, &file_thread)).await? == Some(true);
        let mut search = Search { community, file_thread, had_threads, ..Search::default() };
        while let Some((batch, _)) = batches.next().await {
            go_on()?;
            search.look_at_accounts(db, &batch.accounts).await?;
            search.look_by_id(db, batch.posts).await?;
        }
        batches.finish().await?;
        search.gather_candidates(db, go_on).await?;
        if !(search.candidates.is_empty() && search.found.posts.is_empty()) {
            let mut batches = Batches::open(request).await?;
            while let Some((batch, _)) = batches.next().await {
                go_on()?;
                search.look_by_words(db, batch.posts).await?;
            }
            batches.finish().await?;
        }
        let Search { mut found, staying, .. } = search;
        found.unused.retain(|id| !staying.contains(&resemblance::hash(id)));
        Ok(found)
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let posts = (!self.posts.is_empty()).then(|| {
            let posts = count(self.posts.len(), "post");
            format!("Recognised {posts} from an earlier import. Each keeps its stored id and author.")
        });
        let namesake = self.namesake.as_ref().map(|example| {
            format!("An earlier file gave a name to someone with another id. This file's is \"{example}\".")
        });
        posts.into_iter().chain(namesake)
    }

    fn rename(&self, id: &mut AccountId) {
        if let Some(new) = self.accounts.get(id) {
            id.clone_from(new);
        }
    }

    pub fn apply(&self, batch: &mut Batch) {
        if self.accounts.is_empty() && self.posts.is_empty() {
            return;
        }
        for account in &mut batch.accounts {
            self.rename(&mut account.id);
            account.name.clone_from(&account.id.0);
        }
        batch.accounts.retain(|account| !self.unused.contains(&account.id));
        for post in &mut batch.posts {
            self.rename(&mut post.author);
            if let Some(twin) = self.posts.get(&post.id) {
                post.id.clone_from(&twin.id);
                if let Some((_, stored)) = twin.authors.as_deref().filter(|(row, _)| *row == post.author) {
                    post.author.clone_from(stored);
                }
            }
            if let Some(twin) = post.parent.as_ref().and_then(|parent| self.posts.get(parent)) {
                post.parent = Some(twin.id.clone());
            }
        }
    }
}

#[derive(Default)]
struct Search {
    community: CommunityId,
    file_thread: String,
    had_threads: bool,
    found: Recognised,
    /// Authors whom a stored `author_id` identifies, so that a like name under another id is no evidence.
    certain: HashSet<AccountId>,
    /// The sequences of stored posts whose id is in the file.
    claimed: HashSet<i64>,
    /// The keys of the rows that are not stored under their id.
    sought: HashSet<u64>,
    /// Unclaimed stored posts with such a key, by key, time and sequence.
    candidates: BTreeMap<(u64, Option<i64>, i64), Trace>,
    /// Hashes of the authors who keep a post.
    staying: HashSet<u64>,
}

impl Search {
    /// A bare name belongs to the first person stored under it, whoever comes first in this file.
    async fn look_at_accounts(&mut self, db: &mut Db, accounts: &[Account]) -> Result<()> {
        let mut named = Vec::new();
        for account in accounts {
            let Some(holder) = account.handles.get(AUTHOR_ID) else { continue };
            let name = account.id.0.strip_suffix(&format!(" ({holder})")).unwrap_or(&account.id.0);
            named.push((&account.id, AccountId::from(name), holder));
        }
        let names: Vec<AccountId> = named.iter().map(|(_, name, _)| name.clone()).collect();
        let stored = db.accounts(self.community, &names).await?;
        let holders: HashMap<&AccountId, &String> = stored
            .iter()
            .filter_map(|account| Some((&account.id, account.handles.get(AUTHOR_ID)?)))
            .collect();
        for (id, name, holder) in named {
            let Some(first) = holders.get(&name) else { continue };
            let new = if *first == holder { name } else { format!("{name} ({holder})").into() };
            self.certain.insert(new.clone());
            if new != *id {
                if *first != holder {
                    self.found.namesake.get_or_insert_with(|| new.clone());
                }
                self.found.accounts.insert(id.clone(), new);
            }
        }
        Ok(())
    }

    async fn stored(&self, db: &mut Db, posts: &[Post]) -> Result<HashMap<PostId, Post>> {
        let ids: Vec<PostId> = posts.iter().map(|post| post.id.clone()).collect();
        Ok(db.posts(self.community, &ids).await?.into_iter().map(|post| (post.id.clone(), post)).collect())
    }

    async fn look_by_id(&mut self, db: &mut Db, posts: Vec<Post>) -> Result<()> {
        let stored = self.stored(db, &posts).await?;
        for mut post in posts {
            self.found.rename(&mut post.author);
            let own = stored.get(&post.id);
            self.claimed.extend(own.map(|own| own.sequence));
            match own {
                Some(own) if own.author == post.author => {}
                Some(own) if self.is_under_another_name(own, &post) => self.adopt(&post, Trace::of(own)),
                _ => self.sought.extend(resemblance::keys(&post)),
            }
        }
        Ok(())
    }

    fn is_under_another_name(&self, stored: &Post, row: &Post) -> bool {
        let ([key, _], [same_words, wordless]) = (resemblance::keys(stored), resemblance::keys(row));
        let time = resemblance::seconds(stored);
        (key == same_words || (key == wordless && self.threads_agree(&stored.thread.0, &row.thread.0)))
            && resemblance::times(row).iter().any(|times| times.contains(&time))
    }

    /// A thread that is named after another file is not a missing one.
    fn threads_agree(&self, stored: &str, row: &str) -> bool {
        resemblance::same_id(stored, row)
            || stored == self.file_thread
            || (row == self.file_thread && self.had_threads)
    }

    async fn gather_candidates(
        &mut self,
        db: &mut Db,
        go_on: &(impl Fn() -> Result<()> + Sync),
    ) -> Result<()> {
        let (sought, claimed) = (std::mem::take(&mut self.sought), std::mem::take(&mut self.claimed));
        let mut after = (!sought.is_empty()).then_some(0);
        while let Some(sequence) = after {
            go_on()?;
            let page = db.posts_after(self.community, sequence, PAGE).await?;
            after = page.last().map(|post| post.sequence);
            for post in page.iter().filter(|post| !claimed.contains(&post.sequence)) {
                let [key, _] = resemblance::keys(post);
                if sought.contains(&key) {
                    self.candidates.insert((key, resemblance::seconds(post), post.sequence), Trace::of(post));
                }
            }
        }
        Ok(())
    }

    async fn look_by_words(&mut self, db: &mut Db, posts: Vec<Post>) -> Result<()> {
        let stored = self.stored(db, &posts).await?;
        for mut post in posts {
            let derived = has_derived_id(&post);
            self.found.rename(&mut post.author);
            let placed = self.found.posts.contains_key(&post.id)
                || stored.get(&post.id).is_some_and(|own| own.author == post.author);
            if let Some(twin) = (!placed).then(|| self.take_twin(&post, derived)).flatten() {
                self.adopt(&post, twin);
            }
            let moved = self.found.posts.get(&post.id).and_then(|twin| twin.authors.as_deref());
            if moved.is_none_or(|(row, _)| *row != post.author) {
                self.staying.insert(resemblance::hash(&post.author));
            }
        }
        Ok(())
    }

    fn take_twin(&mut self, row: &Post, derived: bool) -> Option<Trace> {
        let fits = |stored: &Trace| {
            (derived || stored.may_have_had_id(&row.id.0))
                && stored.title_agrees(row)
                && self.threads_agree(&stored.thread.0, &row.thread.0)
                && (stored.author == row.author || !self.certain.contains(&row.author))
        };
        let times = resemblance::times(row);
        let place = resemblance::keys(row).into_iter().find_map(|key| {
            times.iter().find_map(|times| {
                let alike = self.candidates.range((key, *times.start(), 0)..=(key, *times.end(), i64::MAX));
                alike.take(MAX_TRIED).find(|(_, stored)| fits(stored)).map(|(place, _)| *place)
            })
        })?;
        self.candidates.remove(&place)
    }

    fn adopt(&mut self, row: &Post, stored: Trace) {
        let mut authors = None;
        if stored.author.0.strip_suffix(".0") == Some(&row.author.0) {
            // The same person's number as a data frame wrote it, so their new posts go there too.
            self.found.accounts.insert(row.author.clone(), stored.author);
        } else if stored.author != row.author {
            self.found.unused.insert(row.author.clone());
            authors = Some(Box::new((row.author.clone(), stored.author)));
        }
        self.found.posts.insert(row.id.clone(), Twin { id: stored.id, authors });
    }
}
