//! What GoToSocial leaves out of a list, and what it adds to a post.

use super::*;
use anteroom_connectors::{Pull, Watched};
use anteroom_engine::model::{Post, PostSign, Presence, Time};
use anteroom_tests::host::NothingKnown;
use chrono::{TimeDelta, Utc};
use reqwest::Method;
use tokio::sync::{Mutex, MutexGuard};

/// The member's token can only be had for an established account, so these polls go past the desk, which would
/// approve it and look no more.
struct Watch {
    live: Live,
    member: String,
    since: Time,
    dossier: Dossier,
    _alone: MutexGuard<'static, ()>,
}

/// The tests write as the same member.
pub static TURN: Mutex<()> = Mutex::const_new(());

impl Watch {
    async fn start() -> Option<Self> {
        let (member, live) = (optional("MEMBER_TOKEN")?, Live::connect().await);
        let _alone = TURN.lock().await;
        let mut watch = Self {
            live,
            member,
            since: Utc::now() - TimeDelta::seconds(1),
            dossier: Dossier::default(),
            _alone,
        };
        let me = watch.as_member(Method::GET, "/api/v1/accounts/verify_credentials", Value::Null).await;
        watch.dossier.account = Account::new(text(&me["id"]));
        Some(watch)
    }

    async fn as_member(&self, method: Method, path: &str, body: Value) -> Value {
        let request = self.live.client.request(method, self.live.address.join(path).unwrap());
        let answer = Live::send(request.bearer_auth(&self.member).json(&body)).await;
        assert!(answer["error"].is_null(), "{path}: {answer}");
        answer
    }

    async fn write(&self, mut post: Value) -> String {
        post["visibility"] = post["visibility"].as_str().unwrap_or("public").into();
        let id = text(&self.as_member(Method::POST, "/api/v1/statuses", post).await["id"]);
        // Its count of posts follows in the background.
        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
        id
    }

    async fn poll(&mut self) {
        let dossiers = vec![self.dossier.clone()];
        let communities = [Watched { connected_at: self.since, dossiers, ..Watched::default() }];
        let pull =
            Pull { cursor: &Value::Null, communities: &communities, known: &NothingKnown, thorough: true };
        let mut pulled = self.live.connector().await.pull(&pull).await.unwrap();
        assert_eq!(pulled.interrupted, None);
        let (batch, Dossier { account, posts, .. }) = (pulled.batches.remove("").unwrap(), &mut self.dossier);
        if let Some(fresh) = batch.accounts.into_iter().find(|fresh| fresh.id == account.id) {
            *account = account.updated_by(fresh);
        }
        for fresh in batch.posts.into_iter().filter(|post| post.author == account.id) {
            posts.retain(|post| post.id != fresh.id);
            posts.push(Post { history: fresh.history || fresh.created_at < Some(self.since), ..fresh });
        }
    }

    fn post(&self, id: &str) -> &Post {
        self.dossier.post(&id.into()).unwrap_or_else(|| panic!("{id} was not read"))
    }
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn filtered_posts_and_empty_pages_are_not_deletions() {
    let Some(mut watch) = Watch::start().await else { return };
    let word = format!("turnip{}", rand::random::<u32>());
    let keywords = json!([{ "keyword": word }]);
    let filter = json!({ "title": word, "context": ["account"], "filter_action": "hide", "keywords_attributes": keywords });
    watch.live.post(&watch.live.token, "/api/v2/filters", filter).await;
    let first = watch.write(json!({ "status": "Hello" })).await;
    let path = format!("/api/v1/statuses/{first}");
    watch.poll().await;

    for _ in 0..45 {
        watch.write(json!({ "status": "Psst", "visibility": "direct" })).await;
    }
    let list = format!("/api/v1/accounts/{}/statuses?limit=40", watch.dossier.account.id);
    watch.as_member(Method::PUT, &path, json!({ "status": format!("You {word}") })).await;
    let second = watch.write(json!({ "status": format!("Another {word}") })).await;
    let listed = watch.live.get(&list).await.to_string();
    assert!(!listed.contains(&word) && !listed.contains("Psst"), "the server drops them from the page");
    watch.poll().await;
    for post in [&first, &second].map(|id| watch.post(id)) {
        assert!(post.presence == Presence::Public && post.content.contains(&word), "{post:?}");
    }

    watch.as_member(Method::DELETE, &path, Value::Null).await;
    tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    watch.poll().await;
    assert_eq!([&first, &second].map(|id| watch.post(id).presence), [Presence::Withdrawn, Presence::Public]);
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_post_for_this_server_only_is_known_as_one_and_a_backdated_one_gets_a_believable_date() {
    let Some(mut watch) = Watch::start().await else { return };
    let local = watch.write(json!({ "status": "Between ourselves", "local_only": true })).await;
    let old = watch.write(json!({ "status": "Long ago", "scheduled_at": "2001-01-01T00:00:00Z" })).await;
    watch.poll().await;
    let post = watch.post(&local);
    assert!(post.has(PostSign::LocalOnly) && post.private && !post.history);

    let claimed = watch.live.get(&format!("/api/v1/statuses/{old}")).await;
    assert!(text(&claimed["created_at"]).starts_with("2001"));
    watch.live.report(&watch.dossier.account.id.0, &[&claimed["id"]]).await;
    watch.poll().await;
    assert_eq!(watch.post(&old).created_at, watch.dossier.account.created_at);
}

/// The accounts that the server knows on other servers.
async fn remote_accounts(live: &Live) -> Vec<Value> {
    live.get("/api/v2/admin/accounts?origin=remote").await.as_array().unwrap().clone()
}

#[tokio::test]
#[ignore = "needs a GoToSocial with its sample data"]
async fn the_note_on_files_that_were_not_downloaded_is_taken_out_of_the_text() {
    let live = Live::connect().await;
    let mut posts = Vec::new();
    for account in remote_accounts(&live).await {
        let list = live.get(&format!("/api/v1/accounts/{}/statuses", text(&account["id"]))).await;
        posts.extend(list.as_array().cloned().unwrap_or_default());
    }
    let noted = posts.iter().find(|post| text(&post["content"]).contains("gts-system-message")).unwrap();
    let author = text(&noted["account"]["id"]);
    live.report(&author, &[&noted["id"]]).await;
    let entries =
        live.host.case_of(live.community, &author).await.threads.into_iter().flat_map(|t| t.entries);
    let post = entries.filter_map(|entry| entry.post).find(|post| post.id.0 == text(&noted["id"])).unwrap();
    assert!(!post.source.contains("not downloaded"), "{}", post.source);
    assert!(post.media.len() > noted["media_attachments"].as_array().unwrap().len());
}

#[tokio::test]
#[ignore = "needs a GoToSocial with its sample data"]
async fn a_server_that_it_names_in_unicode_is_kept_in_punycode() {
    let live = Live::connect().await;
    let accounts = remote_accounts(&live).await;
    let account = text(&accounts.iter().find(|account| !text(&account["domain"]).is_ascii()).unwrap()["id"]);
    live.report(&account, &[]).await;
    assert!(live.host.case_of(live.community, &account).await.account.server.unwrap().starts_with("xn--"));
}
