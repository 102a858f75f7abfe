//! A desk in a temporary folder, with a clock that the test moves. Its shortcuts unwrap; to see an error, call
//! the desk itself, which a `Host` dereferences to.

use crate::stand_in::{StandIn, TestClock};
use anteroom_connectors::{Credentials, Known, SecretError, SecretStore};
use anteroom_desk::*;
use anteroom_engine::model::{Account, AccountId, CommunityId, DecisionId, Post, PostId};
use anteroom_engine::plan::Intent;
use anteroom_engine::threads::Viewer;
use chrono::TimeDelta;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use tempfile::TempDir;

#[derive(Default)]
pub struct MemoryKeychain(pub Mutex<HashMap<String, Credentials>>);

impl SecretStore for MemoryKeychain {
    fn read(&self, name: &str) -> std::result::Result<Option<Credentials>, SecretError> {
        Ok(self.0.lock().unwrap().get(name).cloned())
    }

    fn write(&self, name: &str, credentials: &Credentials) -> std::result::Result<(), SecretError> {
        self.0.lock().unwrap().insert(name.to_owned(), credentials.clone());
        Ok(())
    }

    fn erase(&self, name: &str) -> std::result::Result<(), SecretError> {
        self.0.lock().unwrap().remove(name);
        Ok(())
    }
}

/// An empty cache, for a test that calls a connector itself.
pub struct NothingKnown;

#[async_trait::async_trait]
impl Known for NothingKnown {
    async fn accounts(&self, _: &str, _: &[AccountId]) -> Vec<Account> {
        Vec::new()
    }

    async fn posts(&self, _: &str, _: &[PostId]) -> Vec<Post> {
        Vec::new()
    }
}

pub struct Host {
    pub desk: Desk,
    pub clock: TestClock,
    pub keychain: Arc<MemoryKeychain>,
    /// The variables that the desk sees.
    pub environment: Arc<Mutex<HashMap<String, String>>>,
    options: Options,
    folder: TempDir,
}

impl std::ops::Deref for Host {
    type Target = Desk;

    fn deref(&self) -> &Desk {
        &self.desk
    }
}

/// In memory where the system has such a folder, because every commit waits for the disk.
pub fn scratch_folder() -> TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

impl Host {
    /// Like the command line: no grace period.
    pub async fn new(clock: &TestClock) -> Self {
        Self::with(clock, |_| {}).await
    }

    pub async fn with(clock: &TestClock, change: impl FnOnce(&mut Options)) -> Self {
        let (folder, keychain) = (scratch_folder(), Arc::<MemoryKeychain>::default());
        let environment = Arc::<Mutex<HashMap<String, String>>>::default();
        let variables = environment.clone();
        let mut options = Options::command_line();
        options.data_dir = Some(folder.path().join("data"));
        options.clock = clock.clock();
        options.timeout = Duration::from_secs(20);
        options.secrets = keychain.clone();
        options.environment = Arc::new(move |name| variables.lock().unwrap().get(name).cloned());
        change(&mut options);
        Self {
            desk: Desk::open(options.clone()).await.unwrap(),
            clock: clock.clone(),
            keychain,
            environment,
            options,
            folder,
        }
    }

    pub fn data_dir(&self) -> PathBuf {
        self.options.folder().unwrap()
    }

    /// Closes the desk and opens it again on the same data.
    pub async fn restart(&mut self) {
        self.desk.close().await;
        self.desk = self.another_desk().await;
    }

    /// A second program on the same data.
    pub async fn another_desk(&self) -> Desk {
        self.another_desk_with(|_| {}).await
    }

    pub async fn another_desk_with(&self, change: impl FnOnce(&mut Options)) -> Desk {
        let mut options = self.options.clone();
        change(&mut options);
        Desk::open(options).await.unwrap()
    }

    /// Everything in the data folder as text, to search for what must never be stored.
    pub async fn stored_text(&mut self) -> String {
        self.desk.close().await;
        let files = std::fs::read_dir(self.data_dir())
            .unwrap()
            .flatten()
            .filter_map(|file| std::fs::read(file.path()).ok());
        let text = files.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect();
        self.desk = self.another_desk().await;
        text
    }

    /// Writes a file beside the data folder.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    /// `policy` is TOML.
    pub async fn import_file(&self, path: &Path, community: &str, policy: &str) -> CommunityId {
        let policy = Some(anteroom_engine::policy::Policy::default().with_toml(policy).unwrap());
        let request = ImportRequest {
            path: path.into(),
            community: community.into(),
            policy,
            options: Default::default(),
        };
        self.import(request).await.unwrap().community
    }

    /// Connects as the stand-in's first moderator, without syncing.
    pub async fn connect(&self, server: &dyn StandIn) -> CommunityId {
        self.connect_with(&server.address(), &server.community(), &server.token()).await.unwrap()
    }

    /// The token goes into the variable that [`token_variable`] names.
    pub async fn connect_with(&self, address: &str, community: &str, token: &str) -> Result<CommunityId> {
        let variable = token_variable(community);
        self.environment.lock().unwrap().insert(variable.clone(), token.to_owned());
        self.detect_server(address.to_owned()).await?;
        let signed_in = self.sign_in_from_environment(&variable).await?;
        self.finish(signed_in, community).await
    }

    /// Finishes a sign-in with the offer of that name, or else the first.
    pub async fn finish(&self, signed_in: SignInStep, community: &str) -> Result<CommunityId> {
        let SignInStep::SignedIn { communities, .. } = signed_in else {
            panic!("not signed in: {signed_in:?}")
        };
        let offer = communities.iter().find(|offer| offer.name == community).unwrap_or(&communities[0]);
        Ok(self.finish_sign_in(vec![Chosen { remote: offer.remote.clone(), name: community.into() }]).await?
            [0])
    }

    /// Settings such as `autopilot.hold=true`.
    pub async fn set(&self, community: CommunityId, settings: &[&str]) {
        let change = |policy: anteroom_engine::policy::Policy| {
            Ok(settings.iter().try_fold(policy, |p, s| p.with_setting(s))?)
        };
        self.change_policy(community, change).await.unwrap();
    }

    /// One sync, however it goes.
    pub async fn sync_once(&self, community: CommunityId) -> Synced {
        self.sync(Some(community)).await.unwrap().remove(0)
    }

    /// Syncs until nothing waits, moving the clock past any rate limit. Panics at any other problem.
    pub async fn settle(&self, community: CommunityId) -> Synced {
        for _ in 0..500 {
            let synced = self.sync_once(community).await;
            match &synced.problem {
                None if synced.waiting == 0 || synced.stopped > 0 => return synced,
                Some(problem) if problem.kind != ProblemKind::RateLimited => panic!("{problem:?}"),
                _ => self.clock.advance(TimeDelta::seconds(61)),
            }
        }
        panic!("the outbox does not drain: {:#?}", self.outbox().await);
    }

    /// Records a decision, confirming anything permanent, and sends nothing.
    pub async fn decide_on(&self, community: CommunityId, account: &str, intent: Intent) -> DecisionId {
        let decided = self
            .decide(DecideRequest { confirmed: true, ..DecideRequest::new(community, account, intent) })
            .await;
        decided.unwrap().decision.expect("there was nothing to change")
    }

    /// Decides, and settles.
    pub async fn act(&self, community: CommunityId, account: &str, intent: Intent) -> DecisionId {
        let decision = self.decide_on(community, account, intent).await;
        self.settle(community).await;
        decision
    }

    /// The accounts in the queue, in its order.
    pub async fn queued(&self, community: CommunityId) -> Vec<String> {
        let page =
            self.queue(QueueQuery { community: Some(community), ..QueueQuery::default() }).await.unwrap();
        page.rows.into_iter().map(|row| row.account.0).collect()
    }

    pub async fn case_of(&self, community: CommunityId, account: &str) -> CaseView {
        self.case(Target { community, account: account.into() }).await.unwrap()
    }

    /// The reader's view in short: `p1 [p2] (p3) notice:p2,p5` is a post, a placeholder, a removed post and a
    /// notice.
    pub async fn reading(&self, community: CommunityId, thread: &str) -> String {
        let query = ThreadQuery { community, thread: thread.into(), viewer: Viewer::Reader, around: None };
        let entry = |entry: EntryView| match (entry.kind, entry.notice) {
            (_, Some(notice)) => format!(
                "notice:{}",
                notice.links.iter().map(|id| id.0.as_str()).collect::<Vec<_>>().join(",")
            ),
            (EntryKind::Placeholder, _) => format!("[{}]", entry.id),
            (EntryKind::Removed, _) => format!("({})", entry.id),
            _ => entry.id,
        };
        self.thread(query).await.unwrap().entries.into_iter().map(entry).collect::<Vec<_>>().join(" ")
    }

    /// The first step that waits for a person.
    pub async fn stopped(&self) -> Option<DeliveryView> {
        self.outbox()
            .await
            .unwrap()
            .into_iter()
            .filter_map(|step| step.delivery)
            .find(|step| step.state.is_stopped())
    }
}

pub fn token_variable(community: &str) -> String {
    format!("TOKEN_{}", community.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}
