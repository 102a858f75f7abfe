//! What the server holds, and what people do to it. Records refer to each other by their place in the lists.

use super::Version;
use crate::stand_in::TestClock;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::collections::HashMap;

pub const MODERATOR: usize = 0;
pub const COLLEAGUE: usize = 1;
pub const MEMBER_ROLE: u64 = 0x10000;
/// Manage reports, manage users and view the dashboard.
pub const MODERATOR_ROLE: u64 = MEMBER_ROLE | 0x10 | 0x400 | 0x8;
pub const ALL_SCOPES: &str = "read write admin:read admin:write";
/// The server's rules, by id.
pub const RULES: [(&str, &str); 2] = [("1", "Be civil"), ("2", "Sell nothing here")];

#[derive(Clone, Copy, PartialEq)]
pub enum Suspension {
    Here,
    AtHome,
    WithItsServer,
}

#[derive(Default)]
pub struct Account {
    pub id: String,
    pub name: String,
    pub domain: Option<String>,
    pub created_at: Time,
    pub permissions: u64,
    pub pending: bool,
    pub reason: Option<String>,
    pub deleted: bool,
    pub suspended: Option<Suspension>,
    pub silenced: bool,
    /// The block on its server that limited or suspended it.
    pub flagged_by_block: Option<String>,
    pub frozen: bool,
    pub sensitized: bool,
    /// For each strike, the report that it cites.
    pub strikes: Vec<Option<String>>,
    pub bio: String,
    pub fields: Vec<(String, String)>,
    /// The address of the server's own copy.
    pub avatar: Option<String>,
    pub hides_lists: bool,
    pub blocks_moderator: bool,
    pub muted_by_moderator: bool,
    pub bot: bool,
    pub unconfirmed: bool,
    /// Its role requires a second factor, and it has none.
    pub lacks_second_factor: bool,
    pub posts: Vec<usize>,
}

#[derive(Default)]
pub struct Status {
    pub id: String,
    pub author: usize,
    pub parent: Option<usize>,
    pub replies: Vec<usize>,
    pub text: String,
    pub visibility: String,
    pub created_at: Time,
    pub edited_at: Option<Time>,
    pub deleted: bool,
    /// A picture's blurhash.
    pub picture: Option<String>,
    /// The addresses of the server's own copy of it, and of the original.
    pub picture_at: Option<(String, String)>,
    /// What it said before each edit, and since when.
    pub earlier: Vec<(String, Time)>,
    pub content_warning: String,
    pub quotes: Option<usize>,
    /// The address and the title.
    pub card: Option<(String, String)>,
    pub poll: Vec<String>,
    /// The name of a file that GoToSocial did not download.
    pub undownloaded: Option<String>,
    pub local_only: bool,
    /// Replies on other servers, which arrive once this one has been made to look: who, and what.
    pub unfetched: Vec<(usize, String)>,
    pub crawled_at: Option<Time>,
}

impl Status {
    pub fn is_open(&self) -> bool {
        matches!(self.visibility.as_str(), "public" | "unlisted")
    }
}

pub struct Report {
    pub id: String,
    pub reporter: usize,
    pub target: usize,
    pub posts: Vec<usize>,
    pub category: String,
    pub rules: Vec<String>,
    pub forwarded: bool,
    pub created_at: Time,
    pub closed: Option<(usize, Time)>,
    pub assigned: Option<usize>,
}

pub struct Token {
    pub owner: usize,
    pub scopes: String,
    pub client: Option<String>,
    pub revoked: bool,
}

/// What GoToSocial does after it has answered.
pub enum Job {
    Suspend(usize),
    Reject(usize),
    Approve(usize),
    Delete(usize),
}

pub struct World {
    pub version: Version,
    pub clock: TestClock,
    pub accounts: Vec<Account>,
    pub statuses: Vec<Status>,
    pub reports: Vec<Report>,
    /// The follower, and whom they follow.
    pub follows: Vec<(usize, usize)>,
    pub tokens: HashMap<String, Token>,
    pub oauth: super::oauth::Grants,
    pub jobs: Vec<Job>,
    /// The one read that still finds the jobs undone has been made.
    pub jobs_overdue: bool,
    pub jobs_stalled: bool,
    pub blocks: Vec<super::Block>,
    pub blocks_made: usize,
    pub blocks_published: bool,
    /// The first moderator has a filter that hides posts with this word.
    pub hidden_word: Option<String>,
    /// Writes that name this post or report are refused.
    pub refused: Option<String>,
    pub token_refused: bool,
    pub load: super::load::Load,
    pub writes: Vec<String>,
    pub mails: Vec<String>,
    pub idempotency: HashMap<(usize, String), (usize, Time)>,
    pub measured: HashMap<String, (Time, serde_json::Value)>,
    /// By allowance: the period, and the calls made in it.
    pub calls: HashMap<String, (i64, u32)>,
    pub rate_limit_lifted: bool,
    pub page_size: usize,
    pub link_origin: String,
    places: HashMap<String, usize>,
    serial: u64,
}

impl World {
    pub fn new(clock: &TestClock, version: Version) -> Self {
        let mut world = Self {
            version,
            clock: clock.clone(),
            accounts: Vec::new(),
            statuses: Vec::new(),
            reports: Vec::new(),
            follows: Vec::new(),
            tokens: HashMap::new(),
            oauth: Default::default(),
            jobs: Vec::new(),
            jobs_overdue: false,
            jobs_stalled: false,
            blocks: Vec::new(),
            blocks_made: 0,
            blocks_published: false,
            hidden_word: None,
            refused: None,
            token_refused: false,
            load: Default::default(),
            writes: Vec::new(),
            mails: Vec::new(),
            idempotency: HashMap::new(),
            measured: HashMap::new(),
            calls: HashMap::new(),
            rate_limit_lifted: false,
            page_size: usize::MAX,
            link_origin: super::render::SITE.into(),
            places: HashMap::new(),
            serial: 0,
        };
        for name in ["moderator", "colleague"] {
            let staff = world.add_account(name, None, TimeDelta::days(800));
            world.accounts[staff].permissions = if world.is_gotosocial() { 546_033 } else { MODERATOR_ROLE };
        }
        world
    }

    pub fn is_gotosocial(&self) -> bool {
        self.version == Version::GoToSocial
    }

    pub fn now(&self) -> Time {
        self.clock.now()
    }

    pub fn serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    fn new_id(&mut self, at: Time, place: usize) -> String {
        let number = ((at.timestamp_millis() as u64) << 16) + self.serial();
        let id = if self.is_gotosocial() { format!("01{number:024X}") } else { number.to_string() };
        self.places.insert(id.clone(), place);
        id
    }

    pub fn find_account(&self, id: &str) -> Option<usize> {
        let place = self.places.get(id).copied();
        place.filter(|at| self.accounts.get(*at).is_some_and(|account| account.id == id && !account.deleted))
    }

    pub fn find_status(&self, id: &str) -> Option<usize> {
        self.places.get(id).copied().filter(|at| self.statuses.get(*at).is_some_and(|status| status.id == id))
    }

    pub fn find_report(&self, id: &str) -> Option<usize> {
        self.reports.iter().position(|report| report.id == id && self.stands(report))
    }

    /// A report goes with the record of its reporter or its target.
    pub fn stands(&self, report: &Report) -> bool {
        !self.accounts[report.reporter].deleted && !self.accounts[report.target].deleted
    }

    pub fn account(&self, id: &str) -> usize {
        self.find_account(id).unwrap_or_else(|| panic!("no account {id}"))
    }

    pub fn status(&self, id: &str) -> usize {
        self.find_status(id).unwrap_or_else(|| panic!("no post {id}"))
    }

    pub fn report(&self, id: &str) -> usize {
        self.find_report(id).unwrap_or_else(|| panic!("no report {id}"))
    }

    pub fn add_account(&mut self, name: &str, domain: Option<&str>, age: TimeDelta) -> usize {
        let (created_at, place) = (self.now() - age, self.accounts.len());
        let account = Account {
            id: self.new_id(created_at, place),
            name: name.into(),
            domain: domain.map(Into::into),
            created_at,
            permissions: if self.is_gotosocial() { 0 } else { MEMBER_ROLE },
            ..Account::default()
        };
        self.accounts.push(account);
        self.apply_blocks(place);
        place
    }

    pub fn add_status(&mut self, author: usize, parent: Option<usize>, text: &str, at: Time) -> usize {
        let place = self.statuses.len();
        let status = Status {
            id: self.new_id(at, place),
            author,
            parent,
            text: text.into(),
            visibility: if self.accounts[author].silenced { "unlisted" } else { "public" }.into(),
            created_at: at,
            ..Status::default()
        };
        self.statuses.push(status);
        self.accounts[author].posts.push(place);
        parent.into_iter().for_each(|parent| self.statuses[parent].replies.push(place));
        place
    }

    pub fn add_report(
        &mut self,
        reporter: usize,
        target: usize,
        posts: Vec<usize>,
        category: &str,
    ) -> String {
        let (created_at, place) = (self.now(), self.reports.len());
        // Mastodon's are small numbers, and these soon differ in length.
        let id = if self.is_gotosocial() { self.new_id(created_at, place) } else { (place + 8).to_string() };
        let carried = !self.is_gotosocial() && self.accounts[reporter].domain.is_none();
        self.reports.push(Report {
            id: id.clone(),
            reporter,
            target,
            posts,
            category: if carried { category } else { "other" }.into(),
            created_at,
            rules: Vec::new(),
            forwarded: false,
            closed: None,
            assigned: None,
        });
        id
    }

    pub fn add_token(&mut self, owner: usize, scopes: &str, client: Option<String>) -> String {
        let token = format!("stand-in-secret-token-{}", self.serial());
        self.tokens.insert(token.clone(), Token { owner, scopes: scopes.into(), client, revoked: false });
        token
    }

    pub fn token_of(&mut self, owner: usize) -> String {
        let mut working = self.tokens.iter().filter(|(_, token)| !token.revoked && token.client.is_none());
        let known = working.find(|(_, token)| token.owner == owner && token.scopes == ALL_SCOPES);
        known.map(|(text, _)| text.clone()).unwrap_or_else(|| self.add_token(owner, ALL_SCOPES, None))
    }

    pub fn close_reports(&mut self, target: usize, by: usize) {
        let now = self.now();
        for report in self.reports.iter_mut().filter(|report| report.target == target) {
            report.closed.get_or_insert((by, now));
        }
    }

    pub fn suspend(&mut self, target: usize, by: usize) {
        self.accounts[target].suspended = Some(Suspension::Here);
        if self.is_gotosocial() {
            self.accounts[target].posts.iter().for_each(|post| self.statuses[*post].deleted = true);
            self.follows.retain(|(from, to)| *from != target && *to != target);
        } else {
            self.close_reports(target, by);
            let remote = self.accounts[target].domain.is_some();
            self.follows.retain(|(from, _)| !(remote && *from == target));
        }
    }

    pub fn run_jobs(&mut self) {
        if self.jobs_stalled {
            return;
        }
        self.jobs_overdue = false;
        for job in std::mem::take(&mut self.jobs) {
            match job {
                Job::Suspend(account) => self.suspend(account, MODERATOR),
                Job::Reject(account) => self.accounts[account].deleted = true,
                Job::Approve(account) => self.accounts[account].pending = false,
                Job::Delete(status) => self.statuses[status].deleted = true,
            }
        }
    }

    /// Whether an ordinary reader, or a moderator outside the admin pages, can open it.
    pub fn is_readable(&self, status: usize, reader: Option<usize>) -> bool {
        let status = &self.statuses[status];
        let author = &self.accounts[status.author];
        let open =
            (status.is_open() && !(status.local_only && reader.is_none())) || reader == Some(status.author);
        let blocked = author.blocks_moderator && reader == Some(MODERATOR);
        open && !blocked && !status.deleted && !author.deleted && author.suspended.is_none()
    }
}
