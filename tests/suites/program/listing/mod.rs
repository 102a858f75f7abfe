//! The queue, sorted and filtered, and Sweep.

mod comments;
mod order;
mod rows;
mod sweep;

use anteroom_desk::listing::{Arrangement, ListQuery, ListedCase, Listing};
use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::Value;

async fn import(host: &Host, records: impl IntoIterator<Item = Value>) -> CommunityId {
    let archive: String = records.into_iter().map(|record| format!("{record}\n")).collect();
    host.import_file(&host.file("records.jsonl", archive), "Bakery", comments::POLICY).await
}

async fn host() -> Host {
    Host::new(&TestClock::default()).await
}

/// The arrangement is JSON, as the window sends it.
fn arranged(arrangement: Value) -> ListQuery {
    let mut query = ListQuery::default();
    query.arrangement = Some(serde_json::from_value::<Arrangement>(arrangement).unwrap());
    query
}

fn accounts(listing: &Listing) -> Vec<&str> {
    listing.rows.iter().map(|row| row.account.0.as_str()).collect()
}

async fn row_of(host: &Host, account: &str) -> ListedCase {
    let rows = host.listing(ListQuery::default()).await.unwrap().rows;
    rows.into_iter().find(|row| row.account.0 == account).unwrap()
}
