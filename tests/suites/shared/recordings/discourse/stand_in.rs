//! Holds the stand-in to the recordings: each route that it serves has the recorded status, and no field or type
//! that the real server lacks.

use anteroom_tests::shape::invented;
use anteroom_tests::shared::recording;
use anteroom_tests::stand_in::discourse::{Claiming, Discourse, ROUTES, Version, route_of};
use anteroom_tests::stand_in::{StandIn, TestClock};
use serde_json::Value;
use std::collections::BTreeSet;

const REAL_3_5: &str = "discourse-3.5";
const LATE_2026: &str = "discourse";

/// Routes that no real server was recorded on, and why they are served all the same.
const UNRECORDED: [(&str, &str); 3] = [
    ("POST /user-api-key/device", "3.5 has no device sign-in; written from the source of 2026"),
    ("POST /user-api-key/device/poll", "the same"),
    ("GET /post_action_users", "written from 3.5's PostActionUsersController"),
];

/// What a real server sends only in a state that no recording has.
const UNRECORDED_FIELDS: [(&str, &str); 4] = [
    ("$.ip_address", "the recorded accounts never used a browser; another forum's recording has it as text"),
    ("$.reviewables[].claimed_by_id", "no queue was recorded during a claim"),
    ("$.claimed_bies[]", "the same"),
    ("$.reviewables[].payload.title", "no new topic was queued; a 2026 forum's recording has it"),
];

/// The recordings of a whole post, on its own or in a list. One serialiser writes them all.
const POSTS: [u32; 12] = [8, 11, 13, 15, 20, 23, 30, 31, 39, 51, 79, 80];

struct Probe {
    forum: Discourse,
    folder: &'static str,
    key: String,
    covered: BTreeSet<&'static str>,
    faults: Vec<String>,
}

/// Takes the posts out of a body, or the whole body if it is one.
fn take_posts(body: &mut Value) -> Vec<Value> {
    if body.get("post_number").is_some() {
        return vec![body.take()];
    }
    let list = ["/latest_posts", "/post_stream/posts"].into_iter().find(|at| body.pointer(at).is_some());
    list.and_then(|at| body.pointer_mut(at)?.as_array_mut().map(std::mem::take)).unwrap_or_default()
}

impl Probe {
    fn on(folder: &'static str) -> Option<Self> {
        recording(folder, 1)?;
        let forum = Discourse::start(&TestClock::default(), Version::New);
        let key = forum.token();
        Some(Self { forum, folder, key, covered: BTreeSet::new(), faults: Vec::new() })
    }

    /// Sends `call`, such as "PUT /posts/3/locked.json?locked=true". The first recording gives the status.
    async fn check(&mut self, call: &str, numbers: &[u32]) -> Value {
        let (method, target) = call.split_once(' ').unwrap();
        let request = reqwest::Client::new().request(method.parse().unwrap(), self.forum.address() + target);
        let reply = request.header("user-api-key", &self.key).send().await.unwrap();
        let status = reply.status().as_u16();
        let answer: Value = serde_json::from_str(&reply.text().await.unwrap()).unwrap_or_default();
        let route = route_of(method, target.split('?').next().unwrap()).expect(call);
        self.covered.insert(route);

        let recorded = |number: &u32| recording(self.folder, *number).unwrap();
        let first = recorded(&numbers[0]);
        let asked = |part: &str| first["request"][part].as_str().unwrap();
        // A topic is the same with a post number and without.
        let paths = [asked("path").to_owned(), asked("path").replace(".json", "/1")];
        let same = paths.iter().any(|path| route_of(asked("method"), path) == Some(route));
        assert!(same, "{call} is not what was recorded");
        if first["response"]["status"] != status || first["response"]["body"].is_null() != answer.is_null() {
            self.faults.push(format!("{call}: {status} {answer}, unlike recording {}", numbers[0]));
        }
        let body_of = |number| recorded(number)["response"]["body"].take();
        let mut rest = answer.clone();
        let posts_in = |number| take_posts(&mut recording(REAL_3_5, number).unwrap()["response"]["body"]);
        let real_posts = Vec::from_iter(POSTS.into_iter().flat_map(posts_in));
        let mut paths = Vec::new();
        for post in take_posts(&mut rest) {
            paths.extend(invented(&post, &Vec::from_iter(&real_posts)));
        }
        paths.extend(invented(&rest, &Vec::from_iter(&Vec::from_iter(numbers.iter().map(body_of)))));
        paths.retain(|path| UNRECORDED_FIELDS.iter().all(|(excused, _)| path != excused));
        self.faults.extend(paths.into_iter().map(|path| format!("{call}: {path}")));
        answer
    }

    /// The id and version of the newest pending item.
    async fn newest_item(&mut self) -> (i64, i64) {
        let list = self.check("GET /review.json?sort_order=created_at", &[14, 45, 50, 53, 55]).await;
        let number = |name: &str| list["reviewables"][0][name].as_i64().unwrap();
        (number("id"), number("version"))
    }

    async fn perform(&mut self, action: &str, number: u32) {
        let (item, version) = self.newest_item().await;
        self.check(&format!("PUT /review/{item}/perform/{action}.json?version={version}"), &[number]).await;
    }

    async fn holds_and_removals(&mut self, member: &str) {
        let new = self.forum.add_newcomer("nia");
        let first = self.forum.add_post(member, None, "Which beans?");
        let reply = self.forum.add_post(&new, Some(&first), "Broad beans");
        self.forum.like(&new);
        let topic = self.check("GET /posts.json", &[8]).await["latest_posts"][0]["topic_id"].clone();
        let hold = format!("POST /post_actions.json?id={reply}&post_action_type_id=3&queue_for_review=true");
        self.check(&hold, &[11]).await;
        self.check(&format!("PUT /posts/{reply}/locked.json?locked=true"), &[12]).await;
        self.check(&format!("PUT /posts/{reply}/notice.json?notice=Waiting"), &[78]).await;
        self.check(&format!("GET /posts/{reply}.json"), &[15]).await;
        self.check(&format!("GET /t/{topic}/posts.json?post_ids[]={reply}&include_raw=true"), &[30]).await;
        self.check(&format!("GET /t/{topic}/1.json?include_raw=true"), &[20]).await;
        self.forum.approve_first_posts(true);
        self.check(&format!("GET /t/{topic}/1.json"), &[80]).await;
        self.newest_item().await;
        self.check(&format!("PUT /posts/{reply}/unhide.json"), &[21]).await;
        self.forum.set_claiming(Claiming::Required);
        self.perform("ignore_and_do_nothing", 61).await;
        let claim =
            format!("POST /reviewable_claimed_topics.json?reviewable_claimed_topic[topic_id]={topic}");
        self.check(&claim, &[62]).await;
        self.newest_item().await;
        self.check(&format!("DELETE /reviewable_claimed_topics/{topic}.json"), &[63]).await;
        self.forum.set_claiming(Claiming::Disabled);
        self.perform("ignore_and_do_nothing", 22).await;
        self.check(&hold, &[25]).await;
        self.key = self.forum.colleague_token();
        self.check(&hold, &[26]).await;

        let text = "raw=Twenty+characters+or+a+few+more";
        let notice =
            self.check(&format!("POST /posts.json?topic_id={topic}&{text}"), &[23]).await["id"].clone();
        self.check(&format!("DELETE /posts/{notice}.json"), &[24]).await;
        let to = "archetype=private_message&target_recipients=nia,moderatoren&title=Held";
        self.check(&format!("POST /posts.json?{to}&{text}"), &[13]).await;
        self.check("GET /topics/private-messages-group/colleague/moderatoren.json", &[18]).await;
        self.check("GET /topics/private-messages-sent/colleague.json", &[19]).await;

        self.check(&format!("GET /posts/{first}/revisions/2.json"), &[74]).await;
        self.forum.edit_post(&reply, "Runner beans");
        self.check(&format!("GET /posts/{reply}/revisions/2.json"), &[75]).await;
        self.forum.write_bio(&new, "I grow beans");
        self.forum.set_website(&new, "https://beans.example");
        self.check("GET /u/nia.json", &[66]).await;
        for (closed, number) in [(true, 76), (false, 77)] {
            self.check(&format!("PUT /t/{topic}/status.json?status=closed&enabled={closed}"), &[number])
                .await;
        }

        self.check(&format!("DELETE /posts/destroy_many.json?post_ids[]={reply}"), &[32]).await;
        self.check(&format!("GET /posts/{reply}.json"), &[31]).await;
        self.check(&format!("PUT /posts/{reply}/recover.json"), &[39]).await;
        self.check(&format!("DELETE /posts/destroy_many.json?post_ids[]={first}"), &[33]).await;
        self.check(&format!("DELETE /posts/{first}.json"), &[34]).await;
        self.check(&format!("DELETE /t/{topic}.json"), &[36]).await;
        self.check(&format!("DELETE /t/{topic}.json"), &[37]).await;
        self.check(&format!("PUT /t/{topic}/recover.json"), &[38]).await;
    }

    async fn queue_and_accounts(&mut self, member: &str) {
        let topic = self.forum.add_post(member, None, "Which leeks?");
        for (action, number) in [("disagree", 52), ("agree_and_keep", 42), ("delete_and_ignore", 35)] {
            self.forum.add_report(member, &self.forum.add_post(member, Some(&topic), "Flag me"), true);
            self.perform(action, number).await;
        }
        let fast = self.forum.add_newcomer("finn");
        self.forum.queue_because("fast_typer", &fast, None, "Pasted");
        self.check(&format!("GET /user-cards.json?user_ids={fast},{member}"), &[46]).await;
        self.check(&format!("GET /admin/users/{fast}.json"), &[47]).await;
        self.perform("reject_post", 49).await;
        let queued = self.forum.add_queued_post(&fast, Some(&topic), "Typed");
        self.perform("approve_post", 48).await;
        for _ in 0..2 {
            self.forum.add_report(member, &self.forum.published_as(&queued).unwrap(), true);
        }
        self.forum.add_sign_up("gil", "I grow leeks");
        self.perform("approve_user", 58).await;
        let suspect = self.forum.add_suspect("sid");
        self.forum.add_old_hidden_topic(&suspect);
        self.perform("delete_user", 56).await;
        let account = format!("/admin/users/{suspect}");
        self.check(&format!("GET {account}.json"), &[57]).await;
        self.check("GET /user_actions.json?username=sid&filter=4,5", &[59]).await;

        let words = "reason=Rules&message=Hello";
        self.check(&format!("PUT {account}/silence.json?silenced_till=2999-01-01T00:00:00Z&{words}"), &[40])
            .await;
        self.check(&format!("PUT {account}/unsilence.json"), &[43]).await;
        self.check(&format!("PUT {account}/suspend.json?suspend_until=2999-01-01T00:00:00Z&{words}"), &[68])
            .await;
        self.check(&format!("GET {account}.json"), &[70]).await;
        self.check(&format!("PUT {account}/unsuspend.json"), &[71]).await;
    }
}

#[tokio::test]
async fn every_route_of_the_stand_in_answers_as_a_real_forum_did() {
    let Some(mut probe) = Probe::on(REAL_3_5) else { return };
    probe.check("HEAD /user-api-key/new", &[1]).await;
    probe.check("GET /site/basic-info.json", &[2]).await;
    for _ in 0..20 {
        probe.check("GET /session/current.json", &[3]).await;
    }
    probe.check("GET /admin/users/1.json", &[64]).await;
    probe.forum.lift_limits();
    probe.check("GET /site/settings.json", &[5]).await;
    let member = probe.forum.add_member("ada");
    probe.holds_and_removals(&member).await;
    probe.queue_and_accounts(&member).await;
    probe.check("POST /user-api-key/revoke.json", &[6]).await;
    probe.check("GET /session/current.json", &[7]).await;
    probe.key = probe.forum.category_moderator_token();
    probe.check("GET /session/current.json", &[4]).await;

    assert_eq!(probe.faults, [""; 0]);
    let unchecked =
        BTreeSet::from_iter(ROUTES.iter().copied().filter(|route| !probe.covered.contains(route)));
    assert_eq!(unchecked, BTreeSet::from(UNRECORDED.map(|(route, _)| route)));
}

#[tokio::test]
async fn the_upgraded_stand_ins_queue_answers_as_a_forum_of_late_2026_did() {
    let Some(mut probe) = Probe::on(LATE_2026) else { return };
    probe.forum.upgrade();
    let member = probe.forum.add_member("ada");
    probe.forum.add_report(&member, &probe.forum.add_post(&member, None, "Flag me"), true);
    probe.forum.add_report(&member, &probe.forum.add_post(&member, None, "And me"), false);
    probe.check("GET /review.json", &[2, 3]).await;
    assert_eq!(probe.faults, [""; 0]);
}
