//! Everyday work in twenty communities, with 1,000,000 posts against 10,000.

use crate::generate;
use crate::table::{self, median, megabytes, time};
use anteroom_desk::*;
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::Intent;
use anteroom_engine::threads::Viewer;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const COMMUNITIES: u64 = 20;
const RUNS: usize = 41;

pub struct Data {
    pub desk: Desk,
    pub folder: PathBuf,
    communities: Vec<CommunityId>,
    /// Posts in each community.
    size: u64,
    indexing: Duration,
}

impl Data {
    pub async fn build(scratch: &Path, posts: u64) -> Self {
        let (folder, size) = (scratch.join(format!("data-{posts}")), posts / COMMUNITIES);
        let mut options = Options::command_line();
        options.data_dir = Some(folder.clone());
        let mut data = Self {
            desk: Desk::open(options).await.unwrap(),
            folder,
            communities: Vec::new(),
            size,
            indexing: Duration::ZERO,
        };
        for n in 0..COMMUNITIES {
            let community = data.import(n, generate::table(scratch, n, size, 0..size)).await;
            data.communities.push(community);
        }
        let started = Instant::now();
        data.desk.catch_up(None).await.unwrap();
        data.indexing = started.elapsed();
        data.desk.learn(None).await.unwrap();
        data
    }

    async fn import(&self, community: u64, path: PathBuf) -> CommunityId {
        let request = ImportRequest {
            path,
            community: format!("Community {community}"),
            policy: None,
            options: Default::default(),
        };
        self.desk.import(request).await.unwrap().community
    }

    fn community(&self, run: usize) -> CommunityId {
        self.communities[run % self.communities.len()]
    }
}

async fn timed<T>(work: impl Future<Output = Result<T>>) -> (Duration, T) {
    let started = Instant::now();
    let result = work.await.unwrap();
    (started.elapsed(), result)
}

fn first_page() -> QueueQuery {
    QueueQuery { limit: Some(40), ..QueueQuery::default() }
}

async fn queue_page(data: &Data, _: usize) -> Duration {
    let (took, page) =
        timed(async { data.desk.overview().await.and(data.desk.queue(first_page()).await) }).await;
    assert_eq!(page.rows.len(), 40);
    took
}

async fn thread(data: &Data, run: usize) -> Duration {
    let query = ThreadQuery {
        community: data.community(run),
        thread: format!("t{}", 5 + run % 10).into(),
        viewer: Viewer::Moderator,
        around: None,
    };
    timed(data.desk.thread(query)).await.0
}

/// Words common enough to fill a page at either size, so that both do the same work for the moderator.
async fn search(data: &Data, run: usize) -> Duration {
    let (took, page) =
        timed(data.desk.queue(QueueQuery { search: generate::word(81 + run as u64), ..first_page() })).await;
    assert_eq!(page.rows.len(), 40);
    took
}

async fn decision(data: &Data, run: usize) -> Duration {
    let row = data.desk.queue(first_page()).await.unwrap().rows.remove(run % 40);
    let (took, decided) =
        timed(data.desk.decide(DecideRequest::new(row.community, row.account, Intent::Approve))).await;
    data.desk.undo(decided.decision.unwrap()).await.unwrap();
    data.desk.send(None).await.unwrap();
    took
}

async fn new_posts(data: &Data, run: usize) -> Duration {
    let (community, first) = (run as u64 % COMMUNITIES, data.size + 100 * (run as u64 / COMMUNITIES));
    let file = generate::table(&data.folder, community, data.size, first..first + 100);
    let judged = async {
        data.import(community, file).await;
        data.desk.catch_up(None).await
    };
    timed(judged).await.0
}

/// The two sizes take turns, so that whatever else the machine does falls on both.
async fn compare(measure: &str, small: &Data, large: &Data, work: impl AsyncFn(&Data, usize) -> Duration) {
    let (mut baseline, mut ours) = (Vec::new(), Vec::new());
    for run in 0..RUNS {
        baseline.push(work(small, run).await);
        ours.push(work(large, run).await);
    }
    table::at_most(&format!("{measure}, against 10,000 posts"), median(ours), median(baseline), 2.0);
}

pub async fn measure(small: &Data, large: &Data) {
    table::alone("Filling the search and wave indexes for 1,000,000 posts", &time(large.indexing));
    table::alone(
        "The database then",
        &megabytes(large.folder.join(anteroom_store::DATABASE_FILE).metadata().unwrap().len()),
    );
    compare("First queue page", small, large, queue_page).await;
    compare("A thread", small, large, thread).await;
    compare("A search", small, large, search).await;
    compare("One decision", small, large, decision).await;
    compare("Judging 100 new posts, waves included", small, large, new_posts).await;
}
