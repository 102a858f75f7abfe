//! The desk itself: its data folder, its settings, and what it tells its host.

use crate::background::{Trouble, Work};
use crate::servers::Connecting;
use crate::{Error, Result};
use anteroom_connectors::{Clock, Credentials, Keychain, SecretStore};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_store::{ConnectionId, Db, Store};
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::sync::{Notify, RwLock, broadcast};
use ts_rs::TS;

/// Looks up an environment variable.
type Environment = Arc<dyn Fn(&str) -> Option<String> + Send + Sync>;

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// `None` is `ANTEROOM_DATA_DIR`, or else the system's folder for application data.
    pub data_dir: Option<PathBuf>,
    pub clock: Clock,
    /// How long a person's decision waits in the outbox, so that undo can cancel it.
    pub grace: Duration,
    /// Refuse a weighty decision that was not previewed. For hosts where one key decides.
    pub guard_keys: bool,
    /// How long to wait for a server's answer.
    pub timeout: Duration,
    pub secrets: Arc<dyn SecretStore>,
    pub environment: Environment,
}

impl Options {
    pub fn command_line() -> Self {
        Self {
            data_dir: None,
            clock: Clock::system(),
            grace: Duration::ZERO,
            guard_keys: false,
            timeout: Duration::from_secs(30),
            secrets: Arc::new(Keychain),
            environment: Arc::new(|name| std::env::var(name).ok()),
        }
    }

    pub fn window() -> Self {
        Self { grace: Duration::from_secs(10), guard_keys: true, ..Self::command_line() }
    }

    /// Where the data is kept.
    pub fn folder(&self) -> Result<PathBuf> {
        let named =
            || (self.environment)("ANTEROOM_DATA_DIR").filter(|name| !name.is_empty()).map(PathBuf::from);
        let usual = || dirs::data_local_dir().map(|folder| folder.join("anteroom"));
        let folder = self.data_dir.clone().or_else(named).or_else(usual);
        folder
            .ok_or_else(|| Error::bad_input("this system names no folder for data. Give one with --data-dir"))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[ts(rename = "DeskEvent")]
#[non_exhaustive]
pub enum Event {
    /// Something that a screen shows may have changed, here or in another program.
    Changed,
    /// `fraction` runs from 0 to 1.
    Importing {
        fraction: f64,
    },
    Alert {
        alert: Alert,
    },
}

/// Worth a notification. It never holds a post's text.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Alert {
    pub kind: AlertKind,
    pub community: Option<CommunityId>,
    pub title: String,
    pub body: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AlertKind {
    Wave,
    Appeal,
    CapReached,
    SignedOut,
    HoldExpiring,
    LimitsDue,
}

#[derive(Clone)]
pub struct Desk {
    pub(crate) store: Store,
    pub(crate) options: Options,
    pub(crate) shared: Arc<Shared>,
}

/// What lives only as long as this program.
pub(crate) struct Shared {
    events: broadcast::Sender<Event>,
    /// Wakes the background loop.
    pub nudge: Notify,
    /// Each step holds it for reading while on its way, so that taking it for writing waits for a pause.
    pub stepping: RwLock<()>,
    pub cancel_import: AtomicBool,
    memory: Mutex<Memory>,
}

#[derive(Default)]
pub(crate) struct Memory {
    /// By keychain entry. Signing in again makes a new entry, so none goes stale.
    pub credentials: HashMap<String, Credentials>,
    /// Why this program cannot get at a token. Another program on the same data may have it.
    pub tokenless: HashMap<ConnectionId, String>,
    pub syncing: Vec<ConnectionId>,
    pub troubles: BTreeMap<Work, Trouble>,
    pub connecting: Option<Connecting>,
    pub history: crate::history::Indexes,
    pub learners: Arc<crate::learning::Learners>,
    pub pictures: crate::pictures::Remembered,
}

impl Desk {
    pub async fn open(options: Options) -> Result<Self> {
        let store = Store::open(&options.folder()?).await?;
        let shared = Shared {
            events: broadcast::channel(256).0,
            nudge: Notify::new(),
            stepping: RwLock::new(()),
            cancel_import: AtomicBool::new(false),
            memory: Mutex::default(),
        };
        let desk = Self { store, options, shared: Arc::new(shared) };
        if let Err(error) = desk.settle_restore().await {
            desk.close().await;
            return Err(error);
        }
        // The data must stay readable on a full disk, and the next start tries again.
        let rejudged = desk.follow_new_rules().await;
        desk.note_outcome(Work::Rejudging, rejudged.as_ref().err());
        desk.tidy_pictures().await;
        Ok(desk)
    }

    pub async fn close(&self) {
        // A command may have closed cases without a person's decision, and no loop runs after it.
        self.delete_unwanted_pictures().await.ok();
        self.store.close().await;
    }

    pub fn subscribe(&self) -> broadcast::Receiver<Event> {
        self.shared.events.subscribe()
    }

    pub fn now(&self) -> Time {
        self.options.clock.now()
    }

    pub(crate) fn memory(&self) -> MutexGuard<'_, Memory> {
        self.shared.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn emit(&self, event: Event) {
        // An error only means that no host is listening.
        self.shared.events.send(event).ok();
    }

    pub(crate) fn alert(&self, kind: AlertKind, community: Option<CommunityId>, title: String, body: String) {
        tracing::warn!("{title}: {body}");
        self.emit(Event::Alert { alert: Alert { kind, community, title, body } });
    }

    /// Commits what a person did, and shows it at once. The background loop announces other commits, at most
    /// once a second.
    pub(crate) async fn publish(&self, db: Db) -> Result<()> {
        db.commit().await?;
        self.emit(Event::Changed);
        self.shared.nudge.notify_one();
        self.tidy_pictures().await;
        Ok(())
    }
}
